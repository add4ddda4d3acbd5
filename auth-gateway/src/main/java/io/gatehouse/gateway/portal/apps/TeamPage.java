package io.gatehouse.gateway.portal.apps;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.apps.MemberRole;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.access.Unlimited;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Forms;
import io.gatehouse.gateway.portal.page.Html;
import io.gatehouse.gateway.portal.page.Shell;
import io.gatehouse.gateway.portal.page.SiteUrl;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.JsonObject;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jboss.resteasy.reactive.RestForm;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** An app's members and invitations. */
@Path("/portal/apps/{appId}/team")
@Cancellable(false)
public class TeamPage {

    private final AppPages pages;
    private final Api api;

    public record Teammate(
            UserId userId,
            @Nullable String did,
            @Nullable String handle,
            MemberRole role,
            @Nullable Instant expiresAt,
            @Nullable Instant joinedAt) {

        public String name() {
            return requireNonNullElse(handle, requireNonNullElse(did, userId.toString()));
        }

        public boolean owner() {
            return role == MemberRole.OWNER;
        }
    }

    record Team(List<Teammate> members) {}

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance team(Shell shell, AppModel app, List<Teammate> members);
    }

    TeamPage(AppPages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    static SiteUrl membersOf(AppId app) {
        return AppModel.api(app).slash("members");
    }

    @GET
    public Uni<Response> show(@RestPath AppId appId, HttpServerRequest http) {
        return pages.show(
                http,
                appId,
                (shell, app) -> api.get(http, membersOf(appId), Team.class)
                        .map(team -> Templates.team(shell, app, team.members())));
    }

    @POST
    public Uni<Response> invite(
            @RestPath AppId appId,
            @RestForm @Nullable String user,
            @RestForm @Nullable String role,
            HttpServerRequest http) {
        return api.send(http, HttpMethod.POST, membersOf(appId), JsonObject.of("user", Forms.text(user), "role", role))
                .replaceWith(Html.refresh("They find the invitation under My apps when they sign in."));
    }

    @POST
    @Path("leave")
    @Unlimited
    public Uni<Response> leave(@RestPath AppId appId, HttpServerRequest http) {
        return api.send(http, HttpMethod.DELETE, membersOf(appId).slash("me"))
                .replaceWith(Html.goTo(SiteUrl.of("/portal/apps"), "You are not on that team."));
    }

    @POST
    @Path("accept")
    public Uni<Response> accept(@RestPath AppId appId, HttpServerRequest http) {
        return api.send(http, HttpMethod.POST, membersOf(appId).slash("accept"))
                .replaceWith(Html.goTo(AppModel.page(appId), "You are on the team."));
    }

    @POST
    @Path("{user}/role")
    public Uni<Response> assign(
            @RestPath AppId appId, @RestPath UUID user, @RestForm @Nullable String role, HttpServerRequest http) {
        return api.send(http, HttpMethod.PUT, membersOf(appId).slash(user), JsonObject.of("role", role))
                .replaceWith(Html.refresh("The role is changed."));
    }

    @POST
    @Path("{user}/remove")
    @Unlimited
    public Uni<Response> remove(@RestPath AppId appId, @RestPath UUID user, HttpServerRequest http) {
        return api.send(http, HttpMethod.DELETE, membersOf(appId).slash(user))
                .replaceWith(Html.refresh("They are removed. Rotate any key or secret that they have seen."));
    }
}
