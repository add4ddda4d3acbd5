package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Choice;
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
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/portal/register")
@Cancellable(false)
public class RegisterPage {
    private final Pages pages;
    private final Api api;
    private final NewKeys newKeys;

    record Registered(AppModel app, Secret apiKey) {}

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance register(Shell shell, List<Choice> rights);
    }

    RegisterPage(Pages pages, Api api, NewKeys newKeys) {
        this.pages = pages;
        this.api = api;
        this.newKeys = newKeys;
    }

    @GET
    public Uni<Response> show(HttpServerRequest http) {
        return pages.show(
                http,
                shell -> api.catalog(http)
                        .map(catalog -> RightChoices.of(catalog, catalog.selfService(), catalog.selfService()))
                        .map(rights -> Templates.register(shell, rights)));
    }

    @POST
    public Uni<Response> register(
            @RestForm @Nullable String name,
            @RestForm @Nullable String domain,
            @RestForm List<String> scopes,
            @RestForm List<String> capabilities,
            HttpServerRequest http) {
        JsonObject app = JsonObject.of("name", name, "domain", domain, "scopes", scopes, "capabilities", capabilities);
        return api.send(http, HttpMethod.POST, SiteUrl.of("/api/v1/apps/register"), app, Registered.class)
                .map(made -> newKeys.show(
                        "Your app is registered", made.apiKey(), made.app().href()));
    }
}
