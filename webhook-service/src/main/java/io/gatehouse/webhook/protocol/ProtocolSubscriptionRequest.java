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
        @Schema(description = "Where to post: an HTTPS URL on the public internet, of at most 2,048 characters.")
        @NotNull
        String targetUrl,

        @Schema(description = "One or more names from `/protocol/events`, with no wildcard.") @NotNull
        List<String> events,

        @Schema(description = "The protocol's resources. They are kept and shown, and filter nothing.") @Nullable
        List<String> resources,

        @Schema(
                enumeration = {"json", "ndjson"},
                description = "`ndjson` puts each body on one line. Default: `json`.")
        @Nullable
        String deliveryMode,

        @Schema(description = "Your own label for the secret. The platform makes the secret itself.")
        @Size(min = 1, max = 200)
        @Nullable
        String secretRef,

        @Schema(description = "How failures are retried. Default: 8 attempts, with waits from 1 s to 60 s.") @Nullable
        RetryPolicy retryPolicy,

        @Schema(description = "Your own JSON object, of at most 64 KiB. It is not sent with deliveries.") @Nullable
        ObjectNode metadata) {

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
