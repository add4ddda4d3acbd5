package io.gatehouse.webhook.protocol;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.webhook.delivery.Format;
import io.gatehouse.webhook.delivery.RetryPolicy;
import io.gatehouse.webhook.subscriptions.WebhookFields;
import io.gatehouse.webhook.subscriptions.WebhookOptions;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

public record ProtocolSubscriptionRequest(
        @NotNull String targetUrl,
        @NotNull List<String> events,
        @Nullable List<String> resources,
        @Schema(enumeration = {"json", "ndjson"}) @Nullable String deliveryMode,
        @Size(min = 1, max = 200) @Nullable String secretRef,
        @Nullable RetryPolicy retryPolicy,
        @Nullable ObjectNode metadata) {

    WebhookFields fields() {
        WebhookOptions options = WebhookOptions.retrying(requireNonNullElse(retryPolicy, RetryPolicy.DEFAULTS));
        return new WebhookFields(targetUrl, events, options, null, null, null, null);
    }

    Format format() {
        return switch (requireNonNullElse(deliveryMode, "json")) {
            case "json" -> Format.PROTOCOL_JSON;
            case "ndjson" -> Format.PROTOCOL_NDJSON;
            default -> throw ApiException.invalid("deliveryMode", "must be one of: json, ndjson");
        };
    }
}
