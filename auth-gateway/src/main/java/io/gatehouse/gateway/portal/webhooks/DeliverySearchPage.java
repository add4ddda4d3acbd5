package io.gatehouse.gateway.portal.webhooks;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.gateway.portal.apps.AppModel;
import io.gatehouse.gateway.portal.apps.AppPages;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Forms;
import io.gatehouse.gateway.portal.page.Shell;
import io.gatehouse.gateway.portal.page.SiteUrl;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;

/** The deliveries of all an app's webhooks, or of one, narrowed by a form. */
@Path("/portal/apps/{appId}/deliveries")
@Cancellable(false)
public class DeliverySearchPage {
    private static final int PAGE_SIZE = 20;
    private static final List<String> PASSED_ON = List.of("status", "eventId", "eventType", "statusCode", "cursor");

    private final AppPages pages;
    private final Api api;

    @CheckedTemplate(basePath = "portal/webhooks")
    static class Templates {
        static native TemplateInstance search(
                Shell shell, AppModel app, Map<UUID, String> urls, Catalog catalog, DeliveryModel.Many log);
    }

    DeliverySearchPage(AppPages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    @GET
    public Uni<Response> show(@RestPath AppId appId, HttpServerRequest http) {
        SiteUrl webhooks = WebhookModel.apiOfAll(appId).with("limit", PageRequest.MAX_SIZE);
        return pages.show(
                http,
                appId,
                (shell, app) -> Uni.combine()
                        .all()
                        .unis(
                                api.get(http, webhooks, WebhookModel.Many.class),
                                api.catalog(http),
                                api.get(http, searchIn(shell, appId), DeliveryModel.Many.class))
                        .with((found, catalog, log) -> Templates.search(shell, app, urlsOf(found), catalog, log)));
    }

    private static SiteUrl searchIn(Shell shell, AppId app) {
        String webhook = shell.parameter("webhook", "");
        SiteUrl whose = webhook.isEmpty()
                ? AppModel.api(app)
                : WebhookModel.api(
                        app, Sql.idOf(webhook).orElseThrow(() -> ApiException.invalid("webhook", "must be an id")));
        SiteUrl search = whose.slash("deliveries")
                .with("since", Forms.time("since", shell.parameter("since", "")))
                .with("until", Forms.time("until", shell.parameter("until", "")))
                .with("limit", PAGE_SIZE);
        for (String name : PASSED_ON) {
            search = search.with(name, shell.parameter(name, ""));
        }
        return search;
    }

    private static Map<UUID, String> urlsOf(WebhookModel.Many found) {
        Map<UUID, String> urls = new LinkedHashMap<>();
        found.webhooks().forEach(webhook -> urls.put(webhook.id(), webhook.url()));
        return urls;
    }
}
