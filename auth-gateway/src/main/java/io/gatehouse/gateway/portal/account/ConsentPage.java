package io.gatehouse.gateway.portal.account;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Html;
import io.gatehouse.gateway.portal.page.Pages;
import io.gatehouse.gateway.portal.page.Shell;
import io.gatehouse.gateway.portal.page.SiteUrl;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/consent/{requestId}")
@Cancellable(false)
public class ConsentPage {
    private final Pages pages;
    private final Api api;

    record Request(String scope, List<String> capabilities, String subjectType, String subjectId, String status) {
        boolean isFor(UserId user) {
            return subjectType.equals("user") && UserId.parse(subjectId).equals(Optional.of(user));
        }
    }

    record Asked(
            Request consentRequest, AskingApp app, @Nullable String returnUrl) {}

    @CheckedTemplate(basePath = "portal/account")
    static class Templates {
        static native TemplateInstance consent(Shell shell, ConsentModel asked);
    }

    ConsentPage(Pages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    @GET
    public Uni<Response> show(@RestPath UUID requestId, HttpServerRequest http) {
        return pages.show(
                http,
                shell -> Uni.combine()
                        .all()
                        .unis(find(http, requestId, shell), api.catalog(http))
                        .with((asked, catalog) ->
                                Templates.consent(shell, describe(requestId, asked, shell, catalog))));
    }

    @POST
    @Path("approve")
    public Uni<Response> approve(@RestPath UUID requestId, HttpServerRequest http) {
        return answer(http, requestId, "approve", "Access allowed.");
    }

    @POST
    @Path("reject")
    public Uni<Response> reject(@RestPath UUID requestId, HttpServerRequest http) {
        return answer(http, requestId, "reject", "Access denied.");
    }

    private Uni<Response> answer(HttpServerRequest http, UUID id, String verdict, String notice) {
        return api.send(http, HttpMethod.POST, request(id).slash(verdict))
                .chain(() -> api.get(http, request(id), Asked.class))
                .map(asked -> asked.returnUrl() == null ? Html.refresh(notice) : Html.leaveFor(asked.returnUrl()));
    }

    private Uni<Asked> find(HttpServerRequest http, UUID id, Shell shell) {
        return api.get(http, request(id), Asked.class)
                .onFailure(failure -> failure instanceof ApiException refusal && refusal.status() == 404)
                .transform(absent -> ApiException.notFound(
                        "consent_request_not_found",
                        "This request does not exist, or was made to another account. You are signed in as "
                                + shell.userName() + "."));
    }

    private static ConsentModel describe(UUID id, Asked asked, Shell shell, Catalog catalog) {
        Request request = asked.consentRequest();
        return new ConsentModel(
                "/consent/" + id,
                asked.app(),
                Stakes.of(List.of(new Rights(List.of(request.scope()), request.capabilities())), catalog),
                request.status(),
                request.isFor(shell.user().id()) ? null : request.subjectType() + " " + request.subjectId(),
                asked.returnUrl());
    }

    private static SiteUrl request(UUID id) {
        return SiteUrl.of("/users/me/consent-requests").slash(id);
    }
}
