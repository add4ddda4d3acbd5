package io.gatehouse.gateway.portal.apps;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.access.Unlimited;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Choice;
import io.gatehouse.gateway.portal.page.Forms;
import io.gatehouse.gateway.portal.page.Html;
import io.gatehouse.gateway.portal.page.Shell;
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
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/portal/apps/{appId}/settings")
@Cancellable(false)
public class SettingsPage {
    private final AppPages pages;
    private final Api api;
    private final NewKeys newKeys;

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance settings(Shell shell, AppModel app, List<Choice> rights);
    }

    SettingsPage(AppPages pages, Api api, NewKeys newKeys) {
        this.pages = pages;
        this.api = api;
        this.newKeys = newKeys;
    }

    @GET
    public Uni<Response> show(@RestPath AppId appId, HttpServerRequest http) {
        return pages.show(
                http,
                appId,
                (shell, app) -> api.catalog(http)
                        .map(catalog -> Templates.settings(shell, app, RightChoices.forOwnerOf(app, catalog))));
    }

    @POST
    public Uni<Response> rename(
            @RestPath AppId appId,
            @RestForm @Nullable String name,
            @RestForm @Nullable String domain,
            HttpServerRequest http) {
        return api.send(
                        http,
                        HttpMethod.PUT,
                        AppModel.api(appId),
                        JsonObject.of("name", requireNonNullElse(name, ""), "domain", Forms.text(domain)))
                .replaceWith(Html.refresh("Your changes are saved."));
    }

    @POST
    @Path("client")
    public Uni<Response> configureClient(
            @RestPath AppId appId,
            @RestForm @Nullable String redirectUris,
            @RestForm @Nullable String publicClient,
            HttpServerRequest http) {
        return api.send(
                        http,
                        HttpMethod.PUT,
                        AppModel.api(appId),
                        JsonObject.of(
                                "redirectUris", Forms.lines(redirectUris), "publicClient", "true".equals(publicClient)))
                .replaceWith(Html.refresh("Your changes are saved."));
    }

    @POST
    @Path("rights")
    public Uni<Response> changeRights(
            @RestPath AppId appId,
            @RestForm List<String> scopes,
            @RestForm List<String> capabilities,
            HttpServerRequest http) {
        return api.send(
                        http,
                        HttpMethod.PUT,
                        AppModel.api(appId),
                        JsonObject.of("scopes", scopes, "capabilities", capabilities),
                        AppModel.One.class)
                .map(saved -> Html.refresh(
                        saved.app().requestedNames().isEmpty()
                                ? "The rights are saved."
                                : "The rights are saved, and some await an operator."));
    }

    @POST
    @Path("revoke")
    @Unlimited
    public Uni<Response> revoke(@RestPath AppId appId, @RestForm @Nullable String reason, HttpServerRequest http) {
        return api.send(
                        http,
                        HttpMethod.POST,
                        AppModel.api(appId).slash("revoke"),
                        JsonObject.of("reason", Forms.text(reason)))
                .replaceWith(Html.refresh("The app is revoked."));
    }

    @POST
    @Path("reactivate")
    public Uni<Response> reactivate(@RestPath AppId appId, HttpServerRequest http) {
        return api.send(
                        http,
                        HttpMethod.POST,
                        AppModel.api(appId).slash("reactivate"),
                        new JsonObject(),
                        NewKeys.Issued.class)
                .map(made -> newKeys.show("Your app is back, with a new key", made.apiKey(), AppModel.page(appId)));
    }
}
