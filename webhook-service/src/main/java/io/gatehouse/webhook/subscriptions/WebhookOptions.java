package io.gatehouse.webhook.subscriptions;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.webhook.delivery.RetryPolicy;
import jakarta.persistence.Embeddable;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The optional fields of a webhook. Each component is a field of the requests and answers, and a column of
 * {@code webhooks}, so a new option is declared here alone.
 */
@Embeddable
public record WebhookOptions(
        @Schema(nullable = true) @Nullable String communityDid,
        @Schema(nullable = true) @Nullable RetryPolicy retryPolicy,
        @Schema(nullable = true) @Nullable Integer maxPerSecond) {

    static final WebhookOptions NONE = new WebhookOptions(null, null, null);

    private static final int MAX_PER_SECOND = 10_000;

    /** Shorter than a DID may be, so that it fits an index. */
    private static final int MAX_DID_LENGTH = 512;

    public WebhookOptions {
        communityDid = communityDid == null || communityDid.isBlank() ? null : communityDid.strip();
    }

    public static WebhookOptions retrying(RetryPolicy policy) {
        return new WebhookOptions(null, policy, null);
    }

    void requireValid() {
        if (communityDid != null && !isStorableDid(communityDid)) {
            throw ApiException.invalid("communityDid", "must be a DID of at most " + MAX_DID_LENGTH + " characters");
        }
        if (maxPerSecond != null && (maxPerSecond < 1 || maxPerSecond > MAX_PER_SECOND)) {
            throw ApiException.invalid("maxPerSecond", "must be from 1 to " + MAX_PER_SECOND);
        }
        if (retryPolicy != null) {
            retryPolicy.requireValid();
        }
    }

    private static boolean isStorableDid(String did) {
        return did.length() <= MAX_DID_LENGTH
                && did.startsWith("did:")
                && UserId.parse(did).isPresent();
    }
}
