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
import java.time.Instant;
import java.util.List;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Who has let an app act for them, in what, and who has withdrawn that. */
@Path("/portal/apps/{appId}/grants")
@Cancellable(false)
public class GrantsPage {
    private final AppPages pages;
    private final Api api;

    public record Grant(
            String subjectType,
            String subjectId,
            @Nullable String did,
            String scope,
            List<String> capabilities,
            String status,
            Instant grantedAt,
            @Nullable Instant revokedAt) {
        /** Any other is only recorded. */
        public boolean fromUser() {
            return subjectType.equals("user");
        }
    }

    record Grants(List<Grant> grants, @Nullable String cursor) {}

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance grants(Shell shell, AppModel app, List<Grant> grants, @Nullable String cursor);
    }

    GrantsPage(AppPages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    @GET
    public Uni<Response> show(@RestPath AppId appId, @RestQuery @Nullable String cursor, HttpServerRequest http) {
        SiteUrl grants = AppModel.api(appId).slash("grants").with("cursor", cursor);
        return pages.show(
                http,
                appId,
                (shell, app) -> api.get(http, grants, Grants.class)
                        .map(found -> Templates.grants(shell, app, found.grants(), found.cursor())));
    }
}
