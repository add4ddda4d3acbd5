package io.gatehouse.gateway.portal.webhooks;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.portal.apps.App;
import io.gatehouse.gateway.portal.page.Target;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A webhook, as the API shows it. */
public record Webhook(
        UUID id,
        String url,
        List<String> events,
        @Nullable String communityDid,
        boolean active,
        @Nullable String disabledReason,
        @Nullable Retries retryPolicy,
        @Nullable Integer maxPerSecond,
        Instant createdAt) {

    public record Retries(int maxAttempts, long backoffMs, long maxBackoffMs) {}

    record One(Webhook webhook) {}

    public record Many(List<Webhook> webhooks, @Nullable String cursor) {}

    static Target apiOfAll(AppId app) {
        return Target.of("/api/v1/webhooks").with("appId", app);
    }

    static Target api(AppId app, UUID id) {
        return apiOfAll(app).slash(id);
    }

    static Target pageOfAll(AppId app) {
        return App.page(app).slash("webhooks");
    }

    static Target page(AppId app, UUID id) {
        return pageOfAll(app).slash(id);
    }

    public String status() {
        if (active) {
            return "active";
        }
        return disabledReason == null ? "paused" : "disabled";
    }
}
