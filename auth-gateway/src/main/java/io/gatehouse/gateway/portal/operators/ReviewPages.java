package io.gatehouse.gateway.portal.operators;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.portal.apps.AppModel;
import io.gatehouse.gateway.portal.apps.AppPages;
import io.gatehouse.gateway.portal.apps.RateLimitModel;
import io.gatehouse.gateway.portal.apps.RightChoices;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Choice;
import io.gatehouse.gateway.portal.page.Forms;
import io.gatehouse.gateway.portal.page.Html;
import io.gatehouse.gateway.portal.page.Pages;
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
import java.util.List;
import org.jboss.resteasy.reactive.RestForm;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Finding apps, and deciding what each may do. */
@Path("/portal/review")
@Cancellable(false)
public class ReviewPages {
    private static final SiteUrl APPS = SiteUrl.of("/api/v1/admin/apps");

    private final Pages pages;
    private final AppPages appPages;
    private final Api api;

    @CheckedTemplate(basePath = "portal/operators")
    static class Templates {
        static native TemplateInstance apps(Shell shell, AppModel.Many page, String show, String query);

        static native TemplateInstance review(Shell shell, AppModel app, RateLimitModel limit, List<Choice> rights);
    }

    ReviewPages(Pages pages, AppPages appPages, Api api) {
        this.pages = pages;
        this.appPages = appPages;
        this.api = api;
    }

    @GET
    public Uni<Response> list(
            @RestQuery @Nullable String show,
            @RestQuery @Nullable String query,
            @RestQuery @Nullable String cursor,
            HttpServerRequest http) {
        String shown = requireNonNullElse(Forms.text(show), "draft");
        SiteUrl search = filterFor(shown).with("query", Forms.text(query)).with("cursor", cursor);
        return pages.show(
                http,
                shell -> api.get(http, search, AppModel.Many.class)
                        .map(page -> Templates.apps(shell, page, shown, requireNonNullElse(query, ""))));
    }

    @GET
    @Path("{appId}")
    public Uni<Response> show(@RestPath AppId appId, HttpServerRequest http) {
        return appPages.show(http, appId, (shell, app) -> {
            // An owner may read all of this, but none of its forms would work for them.
            if (!shell.operator()) {
                throw ApiException.forbidden("forbidden", "This page is for operators.");
            }
            return Uni.combine()
                    .all()
                    .unis(api.get(http, RateLimitModel.api(appId), RateLimitModel.class), api.catalog(http))
                    .with((limit, catalog) -> Templates.review(
                            shell, app, limit, RightChoices.of(catalog, catalog.everything(), app.rights())));
        });
    }

    @POST
    @Path("{appId}/approve")
    public Uni<Response> approve(@RestPath AppId appId, @RestForm @Nullable String version, HttpServerRequest http) {
        return patch(http, appId, version, JsonObject.of("status", "active", "reviewed", true))
                .replaceWith(Html.refresh("The app is approved."));
    }

    @POST
    @Path("{appId}/standing")
    public Uni<Response> setStanding(
            @RestPath AppId appId,
            @RestForm @Nullable String version,
            @RestForm @Nullable String status,
            @RestForm boolean reviewed,
            @RestForm boolean firstParty,
            @RestForm @Nullable String reason,
            HttpServerRequest http) {
        return patch(
                        http,
                        appId,
                        version,
                        JsonObject.of(
                                "status",
                                status,
                                "reviewed",
                                reviewed,
                                "firstParty",
                                firstParty,
                                "reason",
                                Forms.text(reason)))
                .replaceWith(Html.refresh("The decision is saved."));
    }

    @POST
    @Path("{appId}/rights")
    public Uni<Response> setRights(
            @RestPath AppId appId,
            @RestForm @Nullable String version,
            @RestForm List<String> scopes,
            @RestForm List<String> capabilities,
            HttpServerRequest http) {
        return patch(http, appId, version, JsonObject.of("scopes", scopes, "capabilities", capabilities))
                .replaceWith(Html.refresh("The rights are saved."));
    }

    @POST
    @Path("{appId}/request/give")
    public Uni<Response> giveRequested(
            @RestPath AppId appId, @RestForm @Nullable String version, HttpServerRequest http) {
        return api.get(http, AppModel.api(appId), AppModel.One.class)
                .map(found -> found.app().rights().and(found.app().requested()))
                .chain(all -> patch(
                        http,
                        appId,
                        version,
                        JsonObject.of("scopes", all.scopes(), "capabilities", all.capabilities())))
                .replaceWith(Html.refresh("The app has the rights that it asked for."));
    }

    @POST
    @Path("{appId}/request/decline")
    public Uni<Response> declineRequested(
            @RestPath AppId appId, @RestForm @Nullable String version, HttpServerRequest http) {
        return patch(http, appId, version, JsonObject.of("declineRequest", true))
                .replaceWith(Html.refresh("The request is declined."));
    }

    @POST
    @Path("{appId}/limit")
    public Uni<Response> setLimit(
            @RestPath AppId appId,
            @RestForm @Nullable String maxRequests,
            @RestForm @Nullable String windowMs,
            HttpServerRequest http) {
        JsonObject limit = JsonObject.of(
                "maxRequests",
                Forms.requiredNumber("maxRequests", maxRequests),
                "windowMs",
                Forms.requiredNumber("windowMs", windowMs));
        return api.send(http, HttpMethod.PUT, RateLimitModel.api(appId), limit)
                .replaceWith(Html.refresh("The limit is in force."));
    }

    private Uni<Void> patch(HttpServerRequest http, AppId appId, @Nullable String version, JsonObject changes) {
        return api.send(
                http, HttpMethod.PATCH, APPS.slash(appId), changes.put("version", Forms.number("version", version)));
    }

    private static SiteUrl filterFor(String shown) {
        return switch (shown) {
            case "all" -> APPS;
            case "requesting" -> APPS.with("requesting", true);
            case "unreviewed" -> APPS.with("status", "active").with("reviewed", false);
            default -> APPS.with("status", shown);
        };
    }
}
