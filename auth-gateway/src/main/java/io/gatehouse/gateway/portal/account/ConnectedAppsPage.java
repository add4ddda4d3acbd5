package io.gatehouse.gateway.portal.account;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.access.Unlimited;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Html;
import io.gatehouse.gateway.portal.page.Pages;
import io.gatehouse.gateway.portal.page.Shell;
import io.gatehouse.gateway.portal.page.SiteUrl;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/portal/connected")
@Cancellable(false)
public class ConnectedAppsPage {
    private static final SiteUrl APPS = SiteUrl.of("/users/me/apps");
    private static final SiteUrl REQUESTS = SiteUrl.of("/users/me/consent-requests");

    private final Pages pages;
    private final Api api;

    public record Waiting(AskingApp app, UUID id, Instant at) {}

    public record Connected(AskingApp app, List<Stakes.Group> stakes, Instant at) {}

    record Request(UUID requestId, AppId appId, Instant requestedAt) {}

    record Grant(AppId appId, String scope, List<String> capabilities, Instant grantedAt) {
        Rights rights() {
            return new Rights(List.of(scope), capabilities);
        }
    }

    record Requests(
            List<Request> consentRequests,
            List<AskingApp> apps,
            @Nullable String cursor) {
        List<Waiting> describe() {
            return consentRequests.stream()
                    .map(request ->
                            new Waiting(named(request.appId(), apps), request.requestId(), request.requestedAt()))
                    .toList();
        }
    }

    record Grants(
            List<Grant> grants,
            List<AskingApp> apps,
            @Nullable String cursor) {
        List<Connected> describe(Catalog catalog) {
            return grants.stream()
                    .collect(Collectors.groupingBy(Grant::appId, LinkedHashMap::new, Collectors.toList()))
                    .values()
                    .stream()
                    .map(ofApp -> new Connected(
                            named(ofApp.get(0).appId(), apps),
                            Stakes.of(ofApp.stream().map(Grant::rights).toList(), catalog),
                            Collections.max(ofApp.stream().map(Grant::grantedAt).toList())))
                    .toList();
        }
    }

    @CheckedTemplate(basePath = "portal/account")
    static class Templates {
        static native TemplateInstance connected(
                Shell shell,
                List<Waiting> requests,
                @Nullable String olderRequests,
                List<Connected> grants,
                @Nullable String cursor);
    }

    ConnectedAppsPage(Pages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    @GET
    public Uni<Response> show(
            @RestQuery @Nullable String cursor,
            @RestQuery("requests") @Nullable String requestCursor,
            HttpServerRequest http) {
        return pages.show(
                http,
                shell -> Uni.combine()
                        .all()
                        .unis(
                                api.get(http, REQUESTS.with("cursor", requestCursor), Requests.class),
                                api.get(http, APPS.with("cursor", cursor), Grants.class),
                                api.catalog(http))
                        .with((requests, grants, catalog) -> Templates.connected(
                                shell,
                                requests.describe(),
                                requests.cursor(),
                                grants.describe(catalog),
                                grants.cursor())));
    }

    @POST
    @Path("{appId}/withdraw")
    @Unlimited
    public Uni<Response> withdraw(@RestPath AppId appId, HttpServerRequest http) {
        return api.send(http, HttpMethod.DELETE, APPS.slash(appId))
                .replaceWith(Html.refresh("The access is withdrawn."));
    }

    private static AskingApp named(AppId id, List<AskingApp> apps) {
        return apps.stream().filter(app -> app.appId().equals(id)).findFirst().orElseThrow();
    }
}
