package io.gatehouse.gateway.portal.webhooks;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.portal.apps.AppModel;
import io.gatehouse.gateway.portal.apps.AppPages;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Forms;
import io.gatehouse.gateway.portal.page.Html;
import io.gatehouse.gateway.portal.page.JsonLayout;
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
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jboss.resteasy.reactive.RestForm;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** What was sent to a webhook, and sending it again. */
@Path("/portal/apps/{appId}/webhooks")
@Cancellable(false)
public class DeliveryPages {
    private static final int PAGE_SIZE = 20;

    private final AppPages pages;
    private final Api api;
    private final Clock clock;

    record Tested(UUID deliveryId, DeliveryModel.Attempt attempt) {}

    record Recovery(long count, @Nullable Long missedCount, boolean truncated) {
        String inWords() {
            String failed = "Failed deliveries queued again: " + count + ".";
            if (missedCount != null) {
                return failed + " Missed events queued: " + (truncated ? "at least " : "") + missedCount + ".";
            }
            return count == 0 ? "Nothing from that time can be sent again." : failed;
        }
    }

    @CheckedTemplate(basePath = "portal/webhooks")
    static class Templates {
        static native TemplateInstance activity(
                Shell shell, AppModel app, WebhookModel webhook, Chart chart, DeliveryModel.Many log, Catalog catalog);

        static native TemplateInstance delivery(
                Shell shell,
                AppModel app,
                SiteUrl parent,
                DeliveryModel delivery,
                List<DeliveryModel.Attempt> attempts,
                @Nullable String payload);
    }

    DeliveryPages(AppPages pages, Api api, Clock clock) {
        this.pages = pages;
        this.api = api;
        this.clock = clock;
    }

    @GET
    @Path("{id}")
    public Uni<Response> activity(
            @RestPath AppId appId,
            @RestPath UUID id,
            @RestQuery @Nullable String period,
            @RestQuery @Nullable String status,
            @RestQuery @Nullable String cursor,
            HttpServerRequest http) {
        SiteUrl webhook = WebhookModel.api(appId, id);
        SiteUrl log = webhook.slash("deliveries")
                .with("status", status)
                .with("cursor", cursor)
                .with("limit", PAGE_SIZE);
        return pages.show(
                http,
                appId,
                (shell, app) -> Uni.combine()
                        .all()
                        .unis(
                                api.get(http, webhook, WebhookModel.One.class),
                                api.get(http, webhook.slash("stats").with("period", period), Chart.class),
                                api.get(http, log, DeliveryModel.Many.class),
                                api.catalog(http))
                        .with((found, chart, deliveries, catalog) ->
                                Templates.activity(shell, app, found.webhook(), chart, deliveries, catalog)));
    }

    @GET
    @Path("{id}/deliveries/{deliveryId}")
    public Uni<Response> delivery(
            @RestPath AppId appId, @RestPath UUID id, @RestPath UUID deliveryId, HttpServerRequest http) {
        SiteUrl delivery = WebhookModel.api(appId, id).slash("deliveries").slash(deliveryId);
        return pages.show(
                http,
                appId,
                (shell, app) -> Uni.combine()
                        .all()
                        .unis(api.get(http, delivery, DeliveryModel.Detail.class), payloadOf(http, delivery))
                        .with((detail, payload) -> Templates.delivery(
                                shell,
                                app,
                                WebhookModel.page(appId, id),
                                detail.delivery(),
                                detail.attempts(),
                                payload.orElse(null))));
    }

    @POST
    @Path("{id}/test")
    public Uni<Response> test(
            @RestPath AppId appId, @RestPath UUID id, @RestForm @Nullable String eventType, HttpServerRequest http) {
        return api.send(
                        http,
                        HttpMethod.POST,
                        WebhookModel.api(appId, id).slash("test"),
                        JsonObject.of("eventType", Forms.text(eventType)),
                        Tested.class)
                .map(test -> Html.goTo(
                        WebhookModel.page(appId, id).slash("deliveries").slash(test.deliveryId()),
                        test.attempt().succeeded() ? "The test was delivered." : "The test failed."));
    }

    @POST
    @Path("{id}/deliveries/{deliveryId}/replay")
    public Uni<Response> replay(
            @RestPath AppId appId, @RestPath UUID id, @RestPath UUID deliveryId, HttpServerRequest http) {
        return api.send(
                        http,
                        HttpMethod.POST,
                        WebhookModel.api(appId, id)
                                .slash("deliveries")
                                .slash(deliveryId)
                                .slash("replay"))
                .replaceWith(Html.refresh("The delivery is queued again."));
    }

    @POST
    @Path("{id}/recover")
    public Uni<Response> recover(
            @RestPath AppId appId,
            @RestPath UUID id,
            @RestForm @Nullable String within,
            @RestForm @Nullable String until,
            @RestForm @Nullable String missed,
            HttpServerRequest http) {
        JsonObject period = JsonObject.of(
                "since", clock.instant().minus(Forms.span("within", within)).toString(),
                "until", Objects.toString(Forms.time("until", until), null),
                "missed", missed != null);
        return api.send(http, HttpMethod.POST, WebhookModel.api(appId, id).slash("recover"), period, Recovery.class)
                .map(started -> Html.refresh(started.inWords()));
    }

    /** Empty once the app may no longer see the event. */
    private Uni<Optional<String>> payloadOf(HttpServerRequest http, SiteUrl delivery) {
        return api.text(http, delivery.slash("event"))
                .map(json -> Optional.of(JsonLayout.indent(json)))
                .onFailure(failure -> failure instanceof ApiException refusal
                        && refusal.code().equals("event_not_available"))
                .recoverWithItem(Optional.empty());
    }
}
