package io.gatehouse.gateway.portal.webhooks;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.JsonLayout;
import io.gatehouse.gateway.portal.page.Pages;
import io.gatehouse.gateway.portal.page.Shell;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** The catalog's types of event, each with its example and its schema. */
@Path("/portal/events")
@Cancellable(false)
public class EventTypesPage {
    private final Pages pages;
    private final Api api;

    public record Entry(
            Catalog.EventType type,
            @Nullable String example,
            @Nullable String schema) {

        static Entry of(Catalog.EventType type) {
            return new Entry(type, laidOut(type.example()), laidOut(type.schema()));
        }

        private static @Nullable String laidOut(@Nullable JsonNode json) {
            return json == null ? null : JsonLayout.indent(json.toString());
        }
    }

    @CheckedTemplate(basePath = "portal/webhooks")
    static class Templates {
        static native TemplateInstance eventTypes(Shell shell, List<Entry> entries);
    }

    EventTypesPage(Pages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    @GET
    public Uni<Response> show(HttpServerRequest http) {
        return pages.show(
                http,
                shell -> api.catalog(http)
                        .map(catalog -> Templates.eventTypes(
                                shell,
                                catalog.eventTypes().stream().map(Entry::of).toList())));
    }
}
