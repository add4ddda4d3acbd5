package io.gatehouse.gateway.portal.operators;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Forms;
import io.gatehouse.gateway.portal.page.Pages;
import io.gatehouse.gateway.portal.page.Shell;
import io.gatehouse.gateway.portal.page.SiteUrl;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.UUID;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** The keys, grants and webhooks that keep what the first release let them do. */
@Path("/portal/exemptions")
@Cancellable(false)
public class ExemptionsPage {
    private static final List<String> KINDS = List.of("keys", "grants", "webhooks");

    private final Pages pages;
    private final Api api;

    public record Key(AppId appId, String name, boolean keepsWrites, boolean keepsEvents) {}

    public record Grant(AppId appId, String subjectId, String scope, List<String> keptWrites) {}

    public record Webhook(AppId appId, UUID webhookId, String url) {}

    /** Has the one list that was asked for. */
    public record Listed(
            @Nullable List<Key> keys,
            @Nullable List<Grant> grants,
            @Nullable List<Webhook> webhooks,
            @Nullable String cursor) {}

    @CheckedTemplate(basePath = "portal/operators")
    static class Templates {
        static native TemplateInstance exemptions(Shell shell, Listed page);
    }

    ExemptionsPage(Pages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    @GET
    public Uni<Response> show(
            @RestQuery @Nullable String show, @RestQuery @Nullable String cursor, HttpServerRequest http) {
        String kind = requireNonNullElse(Forms.text(show), "keys");
        if (!KINDS.contains(kind)) {
            throw ApiException.invalid("show", "must be one of: " + String.join(", ", KINDS));
        }
        SiteUrl list = SiteUrl.of("/api/v1/admin/exemptions").slash(kind).with("cursor", cursor);
        return pages.show(
                http, shell -> api.get(http, list, Listed.class).map(page -> Templates.exemptions(shell, page)));
    }
}
