package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Pages;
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
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/portal/apps")
@Cancellable(false)
public class AppListPage {
    private final Pages pages;
    private final Api api;

    public record Invitation(
            AppId appId, String name, @Nullable String domain, String role, Instant expiresAt) {

        public SiteUrl team() {
            return AppModel.page(appId).slash("team");
        }
    }

    record Invitations(List<Invitation> invitations) {}

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance list(Shell shell, AppModel.Many page, List<Invitation> invitations);
    }

    AppListPage(Pages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    @GET
    public Uni<Response> show(@RestQuery @Nullable String cursor, HttpServerRequest http) {
        SiteUrl apps = SiteUrl.of("/api/v1/apps").with("cursor", cursor);
        return pages.show(
                http,
                shell -> api.get(http, apps, AppModel.Many.class)
                        .chain(page -> api.get(http, SiteUrl.of("/users/me/invitations"), Invitations.class)
                                .map(open -> Templates.list(shell, page, open.invitations()))));
    }
}
