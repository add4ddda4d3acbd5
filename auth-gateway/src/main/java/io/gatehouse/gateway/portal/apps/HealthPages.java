package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Shell;
import io.gatehouse.gateway.portal.page.SiteUrl;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** How an app is doing: at a glance, what it calls, and why its calls were refused. */
@Path("/portal/apps/{appId}")
@Cancellable(false)
public class HealthPages {
    private final AppPages pages;
    private final Api api;

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance overview(Shell shell, AppModel app, UsageModel usage, RateLimitModel limit);

        static native TemplateInstance requests(Shell shell, AppModel app, RequestsModel requests);

        static native TemplateInstance failures(Shell shell, AppModel app, UsageModel usage);
    }

    HealthPages(AppPages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    @GET
    public Uni<Response> overview(@RestPath AppId appId, HttpServerRequest http) {
        return pages.show(
                http,
                appId,
                (shell, app) -> Uni.combine()
                        .all()
                        .unis(usage(http, appId), api.get(http, RateLimitModel.api(appId), RateLimitModel.class))
                        .with((usage, limit) -> Templates.overview(shell, app, usage, limit)));
    }

    @GET
    @Path("requests")
    public Uni<Response> requests(
            @RestPath AppId appId,
            @RestQuery @Nullable String period,
            @RestQuery @Nullable String keyId,
            HttpServerRequest http) {
        SiteUrl counts =
                AppModel.api(appId).slash("requests").with("period", period).with("keyId", keyId);
        return pages.show(
                http,
                appId,
                (shell, app) ->
                        api.get(http, counts, RequestsModel.class).map(found -> Templates.requests(shell, app, found)));
    }

    @GET
    @Path("failures")
    public Uni<Response> failures(@RestPath AppId appId, HttpServerRequest http) {
        return pages.show(
                http, appId, (shell, app) -> usage(http, appId).map(usage -> Templates.failures(shell, app, usage)));
    }

    private Uni<UsageModel> usage(HttpServerRequest http, AppId appId) {
        return api.get(http, AppModel.api(appId).slash("usage"), UsageModel.class);
    }
}
