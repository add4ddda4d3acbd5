package io.gatehouse.gateway.portal.apps;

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
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;

/** Says which of an app's keys have leaked, and what to do. Other pages load it as a part. */
@Path("/portal/apps/{appId}/leaks")
@Cancellable(false)
public class LeakNotices {
    private static final Duration SHOWN_FOR = Duration.ofDays(30);

    private final Api api;
    private final Clock clock;

    @CheckedTemplate(basePath = "portal/apps")
    static class Templates {
        static native TemplateInstance leaks(SiteUrl app, List<KeysPage.Key> keys);
    }

    LeakNotices(Api api, Clock clock) {
        this.api = api;
        this.clock = clock;
    }

    @GET
    public Uni<Response> show(@RestPath AppId appId, HttpServerRequest http) {
        SiteUrl reported =
                AppModel.api(appId).slash("keys").with("reported", true).with("limit", PageRequest.MAX_SIZE);
        return api.get(http, reported, KeysPage.Keys.class)
                .map(page -> page.keys().stream().filter(this::needsAttention).toList())
                .map(keys -> Html.page(Templates.leaks(AppModel.page(appId), keys)));
    }

    /** A successor that came after the report settles it. One that came before may be the thief's. */
    private boolean needsAttention(KeysPage.Key key) {
        Instant now = clock.instant();
        Instant reportedAt = key.reportedAt();
        if (reportedAt == null || reportedAt.plus(SHOWN_FOR).isBefore(now)) {
            return false;
        }
        return key.replacedAt() == null
                ? key.expiresAt() == null || key.expiresAt().isAfter(now)
                : key.replacedAt().isBefore(reportedAt);
    }
}
