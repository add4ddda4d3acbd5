package io.gatehouse.gateway.portal.account;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.gateway.access.Unlimited;
import io.gatehouse.gateway.account.sessions.BrowserSessions;
import io.gatehouse.gateway.account.sessions.DeviceResource;
import io.gatehouse.gateway.portal.page.Html;
import io.gatehouse.gateway.portal.page.Pages;
import io.gatehouse.gateway.portal.page.Shell;
import io.gatehouse.gateway.portal.page.SiteUrl;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Sessions live in the gateway itself, so this page calls the API's resource with no route in between. */
@Path("/portal/devices")
@Cancellable(false)
public class DevicesPage {
    private final Pages pages;
    private final DeviceResource devices;
    private final BrowserSessions browser;

    @CheckedTemplate(basePath = "portal/account")
    static class Templates {
        static native TemplateInstance devices(Shell shell, DeviceResource.DeviceList page);
    }

    DevicesPage(Pages pages, DeviceResource devices, BrowserSessions browser) {
        this.pages = pages;
        this.devices = devices;
        this.browser = browser;
    }

    @GET
    public Uni<Response> show(@RestQuery @Nullable String cursor, HttpServerRequest http) {
        return pages.show(
                http,
                shell -> devices.list(new PageRequest(null, cursor), http).map(page -> Templates.devices(shell, page)));
    }

    @POST
    @Path("{id}/sign-out")
    @Unlimited
    public Uni<Response> signOut(@RestPath String id, HttpServerRequest http) {
        return devices.end(id, http).replaceWith(Html.refresh("That device is signed out."));
    }

    @POST
    @Path("this/sign-out")
    @Unlimited
    public Uni<Response> signOutHere(HttpServerRequest http) {
        return browser.signOut(http).replaceWith(Html.refresh("You are signed out."));
    }

    @POST
    @Path("all/sign-out")
    @Unlimited
    public Uni<Response> signOutEverywhere(HttpServerRequest http) {
        return devices.endAll(http).replaceWith(Html.goTo(SiteUrl.of("/"), "You are signed out everywhere."));
    }
}
