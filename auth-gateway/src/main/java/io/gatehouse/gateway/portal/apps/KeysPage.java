package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.access.Unlimited;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Choice;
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
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jboss.resteasy.reactive.RestForm;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/portal/apps/{appId}/keys")
@Cancellable(false)
public class KeysPage {
    private final AppPages pages;
    private final Api api;
    private final NewKeys newKeys;
    private final Clock clock;

    public record Key(
            UUID keyId,
            String name,
            String hint,
            boolean primary,
            String status,
            @Nullable List<String> scopes,
            @Nullable List<String> capabilities,
            Instant createdAt,
            @Nullable Instant expiresAt,
            @Nullable Instant lastUsedAt,
            @Nullable Instant replacedAt,
            @Nullable Instant reportedAt) {
        public boolean works() {
            return status.equals("active") || status.equals("grace");
        }

        public boolean narrowed() {
            return scopes != null || capabilities != null;
        }
    }

    public record Keys(List<Key> keys, @Nullable String cursor) {}

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance keys(Shell shell, AppModel app, Keys page, List<Choice> rights);
    }

    KeysPage(AppPages pages, Api api, NewKeys newKeys, Clock clock) {
        this.pages = pages;
        this.api = api;
        this.newKeys = newKeys;
        this.clock = clock;
    }

    @GET
    public Uni<Response> show(@RestPath AppId appId, @RestQuery @Nullable String cursor, HttpServerRequest http) {
        return pages.show(
                http,
                appId,
                (shell, app) -> Uni.combine()
                        .all()
                        .unis(api.get(http, keysOf(appId).with("cursor", cursor), Keys.class), api.catalog(http))
                        .with((keys, catalog) ->
                                Templates.keys(shell, app, keys, RightChoices.of(catalog, app.rights(), Rights.NONE))));
    }

    /** With no right ticked, the key follows the app's rights. */
    @POST
    public Uni<Response> create(
            @RestPath AppId appId,
            @RestForm @Nullable String name,
            @RestForm @Nullable String lifetime,
            @RestForm List<String> scopes,
            @RestForm List<String> capabilities,
            HttpServerRequest http) {
        JsonObject key = JsonObject.of("name", name);
        if (Forms.text(lifetime) != null) {
            key.put(
                    "expiresAt",
                    clock.instant().plus(Forms.span("lifetime", lifetime)).toString());
        }
        if (!scopes.isEmpty() || !capabilities.isEmpty()) {
            key.put("scopes", scopes).put("capabilities", capabilities);
        }
        return api.send(http, HttpMethod.POST, keysOf(appId), key, NewKeys.Issued.class)
                .map(made -> newKeys.show(
                        "Your key is ready", made.apiKey(), AppModel.page(appId).slash("keys")));
    }

    @POST
    @Path("{keyId}/rotate")
    @Unlimited
    public Uni<Response> rotate(
            @RestPath AppId appId,
            @RestPath UUID keyId,
            @RestForm @Nullable String graceSeconds,
            @RestForm boolean compromised,
            @RestForm @Nullable String reason,
            HttpServerRequest http) {
        JsonObject rotation = JsonObject.of(
                "keyId",
                keyId.toString(),
                "graceSeconds",
                compromised ? null : Forms.number("graceSeconds", graceSeconds),
                "compromised",
                compromised,
                "reason",
                Forms.text(reason));
        return api.send(http, HttpMethod.POST, AppModel.api(appId).slash("rotate-key"), rotation, NewKeys.Issued.class)
                .map(made -> newKeys.show(
                        "Your key is rotated",
                        made.apiKey(),
                        AppModel.page(appId).slash(compromised ? "webhooks" : "keys")));
    }

    @POST
    @Path("{keyId}/revoke")
    @Unlimited
    public Uni<Response> revoke(@RestPath AppId appId, @RestPath UUID keyId, HttpServerRequest http) {
        return api.send(http, HttpMethod.DELETE, keysOf(appId).slash(keyId))
                .replaceWith(Html.refresh("The key is revoked."));
    }

    private static SiteUrl keysOf(AppId app) {
        return AppModel.api(app).slash("keys");
    }
}
