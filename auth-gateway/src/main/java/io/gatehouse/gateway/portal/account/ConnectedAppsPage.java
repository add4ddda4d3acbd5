package io.gatehouse.gateway.portal.account;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.access.Unlimited;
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
import java.util.UUID;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/portal/connected")
@Cancellable(false)
public class ConnectedAppsPage {
    private static final SiteUrl GRANTS = SiteUrl.of("/users/me/grants");
    private static final SiteUrl REQUESTS = SiteUrl.of("/users/me/consent-requests");

    private final Pages pages;
    private final Api api;

    record Requests(
            List<PermissionModel.Request> consentRequests,
            List<PermissionModel.AskingApp> apps,
            @Nullable String cursor) {

        List<PermissionModel> describe(Catalog catalog) {
            return consentRequests.stream()
                    .map(request -> request.describe(named(request.appId(), apps), catalog))
                    .toList();
        }
    }

    record Grants(
            List<PermissionModel.Grant> grants,
            List<PermissionModel.AskingApp> apps,
            @Nullable String cursor) {
        List<PermissionModel> describe(Catalog catalog) {
            return grants.stream()
                    .map(grant -> grant.describe(named(grant.appId(), apps), catalog))
                    .toList();
        }
    }

    @CheckedTemplate(basePath = "portal/account")
    static class Templates {
        static native TemplateInstance connected(
                Shell shell,
                List<PermissionModel> requests,
                @Nullable String olderRequests,
                List<PermissionModel> grants,
                @Nullable String cursor);
    }

    ConnectedAppsPage(Pages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    @GET
    public Uni<Response> show(
            @RestQuery @Nullable String cursor,
            @RestQuery("requests") @Nullable String requestCursor,
            HttpServerRequest http) {
        return pages.show(
                http,
                shell -> Uni.combine()
                        .all()
                        .unis(
                                api.get(http, REQUESTS.with("cursor", requestCursor), Requests.class),
                                api.get(http, GRANTS.with("cursor", cursor), Grants.class),
                                api.catalog(http))
                        .with((requests, grants, catalog) -> Templates.connected(
                                shell,
                                requests.describe(catalog),
                                requests.cursor(),
                                grants.describe(catalog),
                                grants.cursor())));
    }

    @POST
    @Path("{grantId}/withdraw")
    @Unlimited
    public Uni<Response> withdraw(@RestPath UUID grantId, HttpServerRequest http) {
        return api.send(http, HttpMethod.DELETE, GRANTS.slash(grantId))
                .replaceWith(Html.refresh("The access is withdrawn."));
    }

    private static PermissionModel.AskingApp named(AppId id, List<PermissionModel.AskingApp> apps) {
        return apps.stream().filter(app -> app.appId().equals(id)).findFirst().orElseThrow();
    }
}
