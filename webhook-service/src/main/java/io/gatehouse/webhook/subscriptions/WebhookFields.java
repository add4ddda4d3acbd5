package io.gatehouse.webhook.subscriptions;

import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.webhook.delivery.Signing;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What a request can say of a webhook. */
@JsonPropertyOrder({"url", "events"})
public record WebhookFields(
        @Schema(description = "Where to post: an HTTPS URL on the public internet, of at most 2,048 characters.")
        @Nullable
        String url,

        @Schema(
                description = "Types from the catalog, or wildcards such as `member.*`."
                        + " A bare `*` leaves out `webhook.delivered`.")
        @Nullable
        List<String> events,

        @JsonUnwrapped WebhookOptions options,

        @Schema(description = "While false, nothing is sent and its deliveries wait. Default: true.") @Nullable
        Boolean active,

        @Schema(
                nullable = true,
                description = "Sent with each delivery, and never shown again. A change replaces them all,"
                        + " and a URL of another origin drops them unless they are given with it.")
        @Nullable
        Map<String, Secret> headers,

        @Schema(
                description = "`hmac`, the default, or `ed25519` for a public key."
                        + " After creation, only a rotation changes it.")
        @Nullable
        Signing signing,

        @Schema(description = "Your own whsec_ secret. After creation, only a rotation changes it.") @Nullable
        Secret secret) {

    public WebhookFields {
        url = url == null ? null : url.strip();
        events = events == null
                ? null
                : events.stream().map(String::strip).distinct().toList();
    }
}
