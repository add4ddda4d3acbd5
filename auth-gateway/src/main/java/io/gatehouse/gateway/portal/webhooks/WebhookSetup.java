package io.gatehouse.gateway.portal.webhooks;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.portal.apps.AppModel;
import io.gatehouse.gateway.portal.apps.AppPages;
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
import java.util.List;
import java.util.UUID;
import org.jboss.resteasy.reactive.RestForm;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Listing, adding and changing an app's webhooks. */
@Path("/portal/apps/{appId}/webhooks")
@Cancellable(false)
public class WebhookSetup {
    private final AppPages pages;
    private final Api api;

    record Signing(@Nullable Secret secret, @Nullable String publicKey) {}

    record Created(Made webhook) {
        record Made(
                UUID id, @Nullable Secret secret, @Nullable String publicKey) {}
    }

    @CheckedTemplate(basePath = "portal/webhooks")
    static class Templates {
        static native TemplateInstance list(Shell shell, AppModel app, WebhookModel.Many page);

        static native TemplateInstance form(
                Shell shell, AppModel app, @Nullable WebhookModel webhook, SiteUrl parent, List<Choice> events);

        static native TemplateInstance newSecret(String title, Secret secret, SiteUrl next);

        static native TemplateInstance newPublicKey(String title, String publicKey, SiteUrl next);
    }

    WebhookSetup(AppPages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    @GET
    public Uni<Response> list(@RestPath AppId appId, @RestQuery @Nullable String cursor, HttpServerRequest http) {
        SiteUrl webhooks = WebhookModel.apiOfAll(appId).with("cursor", cursor);
        return pages.show(
                http,
                appId,
                (shell, app) ->
                        api.get(http, webhooks, WebhookModel.Many.class).map(page -> Templates.list(shell, app, page)));
    }

    @GET
    @Path("new")
    public Uni<Response> blankForm(@RestPath AppId appId, HttpServerRequest http) {
        return pages.show(
                http,
                appId,
                (shell, app) -> api.catalog(http)
                        .map(catalog -> Templates.form(
                                shell, app, null, WebhookModel.pageOfAll(appId), EventChoices.of(catalog, List.of()))));
    }

    @POST
    public Uni<Response> add(@RestPath AppId appId, HttpServerRequest http) {
        return api.send(http, HttpMethod.POST, WebhookModel.apiOfAll(appId), fieldsIn(http), Created.class)
                .map(Created::webhook)
                .map(made -> showKey(
                        "Your webhook is added", made.secret(), made.publicKey(), WebhookModel.page(appId, made.id())));
    }

    @GET
    @Path("{id}/edit")
    public Uni<Response> filledForm(@RestPath AppId appId, @RestPath UUID id, HttpServerRequest http) {
        return pages.show(
                http,
                appId,
                (shell, app) -> Uni.combine()
                        .all()
                        .unis(
                                api.get(http, WebhookModel.api(appId, id), WebhookModel.One.class)
                                        .map(WebhookModel.One::webhook),
                                api.catalog(http))
                        .with((webhook, catalog) -> Templates.form(
                                shell,
                                app,
                                webhook,
                                WebhookModel.page(appId, id),
                                EventChoices.of(catalog, webhook.events()))));
    }

    @POST
    @Path("{id}")
    public Uni<Response> change(@RestPath AppId appId, @RestPath UUID id, HttpServerRequest http) {
        SiteUrl webhook = WebhookModel.api(appId, id);
        return api.get(http, webhook, WebhookModel.One.class)
                .chain(before -> api.send(http, HttpMethod.PUT, webhook, fieldsIn(http), WebhookModel.One.class)
                        .map(after -> hasHeaders(before) && !hasHeaders(after)))
                .map(dropped -> Html.goTo(
                        WebhookModel.page(appId, id),
                        "Your changes are saved." + (dropped ? " It no longer sends headers of yours." : "")));
    }

    @POST
    @Path("{id}/pause")
    public Uni<Response> pause(@RestPath AppId appId, @RestPath UUID id, HttpServerRequest http) {
        return api.send(http, HttpMethod.PUT, WebhookModel.api(appId, id), JsonObject.of("active", false))
                .replaceWith(Html.refresh("The webhook is paused."));
    }

    @POST
    @Path("{id}/resume")
    public Uni<Response> resume(@RestPath AppId appId, @RestPath UUID id, HttpServerRequest http) {
        return api.send(http, HttpMethod.PUT, WebhookModel.api(appId, id), JsonObject.of("active", true))
                .replaceWith(Html.refresh("The webhook is active again."));
    }

    @POST
    @Path("{id}/rotate-secret")
    public Uni<Response> rotateSecret(
            @RestPath AppId appId, @RestPath UUID id, @RestForm @Nullable String graceSeconds, HttpServerRequest http) {
        JsonObject rotation = JsonObject.of("graceSeconds", Forms.number("graceSeconds", graceSeconds))
                .put("signing", Forms.text(http.getFormAttribute("signing")))
                .put("secret", Forms.text(http.getFormAttribute("secret")));
        return api.send(
                        http,
                        HttpMethod.POST,
                        WebhookModel.api(appId, id).slash("rotate-secret"),
                        rotation,
                        Signing.class)
                .map(made -> showKey(
                        made.publicKey() == null ? "The secret is rotated" : "The key pair is rotated",
                        made.secret(),
                        made.publicKey(),
                        WebhookModel.page(appId, id)));
    }

    @POST
    @Path("{id}/delete")
    public Uni<Response> delete(@RestPath AppId appId, @RestPath UUID id, HttpServerRequest http) {
        return api.send(http, HttpMethod.DELETE, WebhookModel.api(appId, id))
                .replaceWith(Html.goTo(WebhookModel.pageOfAll(appId), "The webhook is deleted."));
    }

    private static boolean hasHeaders(WebhookModel.One answer) {
        return !requireNonNullElse(answer.webhook().headerNames(), List.of()).isEmpty();
    }

    private static Response showKey(String title, @Nullable Secret secret, @Nullable String publicKey, SiteUrl next) {
        return Html.once(
                publicKey == null
                        ? Templates.newSecret(title, requireNonNull(secret), next)
                        : Templates.newPublicKey(title, publicKey, next));
    }

    private static JsonObject fieldsIn(HttpServerRequest http) {
        return WebhookForm.toJson(http.formAttributes());
    }
}
