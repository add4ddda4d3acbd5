package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.ids.AppId;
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

/** An app's alert addresses. */
@Path("/portal/apps/{appId}/alerts")
@Cancellable(false)
public class AlertsPage {
    private final AppPages pages;
    private final Api api;

    public record Address(
            UUID id,
            String address,
            boolean confirmed,
            @Nullable String lastError,
            Instant createdAt) {}

    public record Addresses(List<Address> alertAddresses, boolean mailEnabled) {}

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance alerts(Shell shell, AppModel app, Addresses page);
    }

    AlertsPage(AppPages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    @GET
    public Uni<Response> show(@RestPath AppId appId, HttpServerRequest http) {
        return pages.show(
                http,
                appId,
                (shell, app) -> api.get(http, addressesOf(appId), Addresses.class)
                        .map(page -> Templates.alerts(shell, app, page)));
    }

    @POST
    public Uni<Response> add(@RestPath AppId appId, @RestForm @Nullable String address, HttpServerRequest http) {
        return api.send(http, HttpMethod.POST, addressesOf(appId), JsonObject.of("address", Forms.text(address)))
                .replaceWith(Html.refresh("An address that has yet to confirm is mailed a link."));
    }

    @POST
    @Path("{id}/remove")
    public Uni<Response> remove(@RestPath AppId appId, @RestPath UUID id, HttpServerRequest http) {
        return api.send(http, HttpMethod.DELETE, addressesOf(appId).slash(id))
                .replaceWith(Html.refresh("The address is removed."));
    }

    private static SiteUrl addressesOf(AppId app) {
        return AppModel.api(app).slash("alert-addresses");
    }
}
