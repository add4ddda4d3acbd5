package io.gatehouse.gateway.portal.account;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.errors.ApiException;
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
import java.util.UUID;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/consent/{requestId}")
@Cancellable(false)
public class ConsentPage {
    private final Pages pages;
    private final Api api;

    record Asked(PermissionModel.Request consentRequest, PermissionModel.AskingApp app) {}

    @CheckedTemplate(basePath = "portal/account")
    static class Templates {
        /** Only an operator can open a request that is meant for someone else, who is then named. */
        static native TemplateInstance consent(
                Shell shell, PermissionModel asked, String status, @Nullable String meantFor);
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
                        .with((asked, catalog) -> render(shell, asked, catalog)));
    }

    @POST
    @Path("approve")
    public Uni<Response> approve(@RestPath UUID requestId, HttpServerRequest http) {
        return api.send(http, HttpMethod.POST, request(requestId).slash("approve"))
                .replaceWith(Html.refresh("Access allowed."));
    }

    @POST
    @Path("reject")
    public Uni<Response> reject(@RestPath UUID requestId, HttpServerRequest http) {
        return api.send(http, HttpMethod.POST, request(requestId).slash("reject"))
                .replaceWith(Html.refresh("Access denied."));
    }

    private Uni<Asked> find(HttpServerRequest http, UUID id, Shell shell) {
        return api.get(http, request(id), Asked.class)
                .onFailure(failure -> failure instanceof ApiException refusal && refusal.status() == 404)
                .transform(absent -> ApiException.notFound(
                        "consent_request_not_found",
                        "This request does not exist, or was made to another account. You are signed in as "
                                + shell.userName() + "."));
    }

    private static TemplateInstance render(Shell shell, Asked asked, Catalog catalog) {
        PermissionModel.Request request = asked.consentRequest();
        String meantFor = request.isFor(shell.user().id()) ? null : request.subjectType() + " " + request.subjectId();
        return Templates.consent(shell, request.describe(asked.app(), catalog), request.status(), meantFor);
    }

    private static SiteUrl request(UUID id) {
        return SiteUrl.of("/users/me/consent-requests").slash(id);
    }
}
