package io.gatehouse.gateway.portal.webhooks;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Html;
import io.gatehouse.gateway.portal.page.SiteUrl;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Says which webhooks fail, and why. Other pages load it as a part, so that they do not wait for it. */
@Path("/portal/failing-webhooks")
@Cancellable(false)
public class TroubleNotices {
    private static final int MOST_SHOWN = 5;

    private final Api api;

    public record Trouble(AppId appId, WebhookModel webhook) {
        public SiteUrl href() {
            return WebhookModel.page(appId, webhook.id());
        }
    }

    record Troubles(List<Trouble> webhooks) {}

    @CheckedTemplate(basePath = "portal/webhooks")
    static class Templates {
        static native TemplateInstance troubles(List<Trouble> troubles, boolean more);
    }

    TroubleNotices(Api api) {
        this.api = api;
    }

    /** Of one app, or else of all the visitor's. */
    @GET
    public Uni<Response> show(@RestQuery @Nullable String appId, HttpServerRequest http) {
        return (appId == null ? ofVisitor(http) : ofApp(http, AppId.fromString(appId)))
                .map(all -> Html.page(
                        Templates.troubles(all.stream().limit(MOST_SHOWN).toList(), all.size() > MOST_SHOWN)));
    }

    private Uni<List<Trouble>> ofVisitor(HttpServerRequest http) {
        return api.get(http, SiteUrl.of("/users/me/failing-webhooks").with("limit", MOST_SHOWN + 1), Troubles.class)
                .map(Troubles::webhooks);
    }

    private Uni<List<Trouble>> ofApp(HttpServerRequest http, AppId app) {
        return api.get(http, WebhookModel.apiOfAll(app).with("limit", PageRequest.MAX_SIZE), WebhookModel.Many.class)
                .map(page -> page.webhooks().stream()
                        .filter(WebhookModel::troubled)
                        .map(webhook -> new Trouble(app, webhook))
                        .toList());
    }
}
