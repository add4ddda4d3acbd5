package io.gatehouse.gateway.portal.webhooks;

import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.portal.apps.AppModel;
import io.gatehouse.gateway.portal.page.SiteUrl;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A webhook, as the API shows it. */
public record WebhookModel(
        UUID id,
        String url,
        List<String> events,

        @Nullable List<String> subjects,
        boolean ordered,
        @Nullable List<String> headerNames,
        @Nullable String signing,
        @Nullable String publicKey,
        @Nullable List<String> keyCapabilities,
        boolean active,
        @Nullable String disabledReason,
        @Nullable Instant heldUntil,
        @Nullable String health,
        @Nullable Instant failingSince,
        @Nullable LastError lastError,
        Instant createdAt,
        @JsonAnySetter ObjectNode options) {

    public record LastError(Instant at, UUID deliveryId, String errorMessage) {}

    record One(WebhookModel webhook) {}

    public record Many(
            List<WebhookModel> webhooks, @Nullable String cursor) {}

    static SiteUrl apiOfAll(AppId app) {
        return SiteUrl.of("/api/v1/webhooks").with("appId", app);
    }

    static SiteUrl api(AppId app, UUID id) {
        return apiOfAll(app).slash(id);
    }

    static SiteUrl pageOfAll(AppId app) {
        return AppModel.page(app).slash("webhooks");
    }

    static SiteUrl page(AppId app, UUID id) {
        return pageOfAll(app).slash(id);
    }

    /** By the name of its input, such as {@code retryPolicy.backoffMs}. Empty if it is not set. */
    public String option(String name) {
        return options.at("/" + name.replace('.', '/')).asText();
    }

    public String subjectLines() {
        return subjects == null ? "" : String.join("\n", subjects);
    }

    public boolean hasOptions() {
        return !options.isEmpty();
    }

    public boolean awaitsConfirmation() {
        return "key_compromised".equals(disabledReason);
    }

    /** Whether it fails, or the platform has switched it off. */
    public boolean troubled() {
        return "failing".equals(health) || disabledReason != null;
    }

    public String status() {
        if (active) {
            return troubled() ? "failing" : "active";
        }
        if (awaitsConfirmation()) {
            return "unconfirmed";
        }
        return disabledReason == null ? "paused" : "disabled";
    }
}
