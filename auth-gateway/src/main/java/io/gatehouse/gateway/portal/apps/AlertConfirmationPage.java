package io.gatehouse.gateway.portal.apps;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Forms;
import io.gatehouse.gateway.portal.page.Html;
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
import org.jboss.resteasy.reactive.RestForm;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Where a confirmation mail leads. It takes a press of the button, since mail scanners open every link. */
@Path("/portal/alerts/confirm")
@Cancellable(false)
public class AlertConfirmationPage {
    private final Api api;

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance confirmAlerts(String token);

        static native TemplateInstance alertsConfirmed();
    }

    AlertConfirmationPage(Api api) {
        this.api = api;
    }

    @GET
    public Uni<Response> show(@RestQuery @Nullable String token) {
        return Uni.createFrom().item(Html.page(Templates.confirmAlerts(requireNonNullElse(token, ""))));
    }

    @POST
    public Uni<Response> confirm(@RestForm @Nullable String token, HttpServerRequest http) {
        SiteUrl confirmation = SiteUrl.of("/api/v1/alert-addresses/confirm");
        return api.send(http, HttpMethod.POST, confirmation, JsonObject.of("token", Forms.text(token)))
                .map(confirmed -> Html.once(Templates.alertsConfirmed()));
    }
}
