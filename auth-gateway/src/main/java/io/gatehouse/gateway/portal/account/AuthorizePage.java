package io.gatehouse.gateway.portal.account;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.gateway.authorize.AuthorizeFlow;
import io.gatehouse.gateway.authorize.PendingRequests;
import io.gatehouse.gateway.authorize.Step;
import io.gatehouse.gateway.portal.page.Html;
import io.gatehouse.gateway.portal.page.Pages;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.function.Function;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;

/** The page of an authorization request: the sign-in form or the consent page, whichever is due. */
@Path(PendingRequests.PAGES + "{id}")
@Cancellable(false)
public class AuthorizePage {
    private final Pages pages;
    private final AuthorizeFlow flow;
    private final PendingRequests pending;
    private final ServiceClient registry;
    private final Catalog catalog;

    AuthorizePage(
            Pages pages, AuthorizeFlow flow, PendingRequests pending, ServiceClient.Factory services, Catalog catalog) {
        this.pages = pages;
        this.flow = flow;
        this.pending = pending;
        this.registry = services.to("registry");
        this.catalog = catalog;
    }

    @GET
    public Uni<Response> show(@RestPath String id, HttpServerRequest http) {
        return advance(id, asked -> flow.next("page", asked, http))
                .chain(step -> render(PendingRequests.PAGES + id, step, http));
    }

    @POST
    @Path("approve")
    public Uni<Response> approve(@RestPath String id, HttpServerRequest http) {
        return advance(id, asked -> flow.allow(asked, http)).map(AuthorizePage::follow);
    }

    @POST
    @Path("reject")
    public Uni<Response> reject(@RestPath String id, HttpServerRequest http) {
        return advance(id, asked -> flow.deny(asked, http)).map(AuthorizePage::follow);
    }

    private Uni<Step> advance(String id, Function<PendingRequests.Pending, Uni<Step>> move) {
        return pending.get(id)
                .chain(move::apply)
                .call(step -> step instanceof Step.Return
                        ? pending.forget(id)
                        : Uni.createFrom().voidItem());
    }

    private Uni<Response> render(String path, Step step, HttpServerRequest http) {
        if (step instanceof Step.Consent asked) {
            return pages.show(
                    http,
                    shell -> registry.get("/internal/clients/" + asked.app() + "/introduction", AskingApp.class)
                            .map(app -> ConsentPage.Templates.consent(
                                    shell,
                                    new ConsentModel(
                                            path,
                                            app,
                                            Stakes.of(List.of(asked.rights()), catalog),
                                            "pending",
                                            null,
                                            asked.redirectUri()))));
        }
        return Uni.createFrom()
                .item(
                        step instanceof Step.Return back
                                ? Html.seeOther(back.url())
                                : Html.page(
                                        SignInPage.Templates.signIn(path, /* denied= */ false, (Step.SignIn) step)));
    }

    private static Response follow(Step step) {
        return step instanceof Step.Return back ? Html.leaveFor(back.url()) : Html.refresh("Sign in again to go on.");
    }
}
