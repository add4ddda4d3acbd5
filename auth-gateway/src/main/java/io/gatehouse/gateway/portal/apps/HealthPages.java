package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Shell;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;

/** How an app is doing: at a glance, and why its calls were refused. */
@Path("/portal/apps/{appId}")
@Cancellable(false)
public class HealthPages {
    private final AppPages pages;
    private final Api api;

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance overview(Shell shell, AppModel app, UsageModel usage, RateLimitModel limit);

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
    @Path("failures")
    public Uni<Response> failures(@RestPath AppId appId, HttpServerRequest http) {
        return pages.show(
                http, appId, (shell, app) -> usage(http, appId).map(usage -> Templates.failures(shell, app, usage)));
    }

    private Uni<UsageModel> usage(HttpServerRequest http, AppId appId) {
        return api.get(http, AppModel.api(appId).slash("usage"), UsageModel.class);
    }
}
