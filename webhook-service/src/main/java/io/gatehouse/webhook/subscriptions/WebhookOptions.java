package io.gatehouse.webhook.subscriptions;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.webhook.delivery.RetryPolicy;
import jakarta.persistence.Embeddable;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The optional fields of a webhook. Each component is a field of the requests and answers, and a column of
 * {@code webhooks}, so a new option is declared here alone.
 */
@Embeddable
public record WebhookOptions(
        @Schema(nullable = true, description = "Only the events of the community with this DID.") @Nullable
        String communityDid,

        @Schema(
                nullable = true,
                description = "Replaces the standard schedule, which is 10 attempts over about three days.")
        @Nullable
        RetryPolicy retryPolicy,

        @Schema(nullable = true, description = "The most requests that it is sent in a second, from 1 to 10,000.")
        @Nullable
        Integer maxPerSecond,

        @Schema(
                nullable = true,
                description = "Only events with one of these 1 to 100 subjects. A final `*` makes one a prefix.")
        @Nullable
        List<String> subjects,

        @Schema(nullable = true, description = "Events with the same subject are sent one at a time, in order.")
        @Nullable
        Boolean ordered) {

    static final WebhookOptions NONE = new WebhookOptions(null, null, null, null, null);

    private static final int MAX_PER_SECOND = 10_000;

    /** Shorter than a DID may be, so that it fits an index. */
    private static final int MAX_DID_LENGTH = 512;

    private static final int MAX_SUBJECTS = 100;
    private static final int MAX_SUBJECT_LENGTH = 2_048;

    public WebhookOptions {
        subjects = subjects == null ? null : subjects.stream().distinct().toList();
        ordered = Boolean.TRUE.equals(ordered) ? true : null;
        communityDid = communityDid == null || communityDid.isBlank() ? null : communityDid.strip();
    }

    public static WebhookOptions retrying(RetryPolicy policy) {
        return new WebhookOptions(null, policy, null, null, null);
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
        if (subjects != null) {
            requireValid(subjects);
        }
    }

    private static void requireValid(List<String> subjects) {
        if (subjects.isEmpty() || subjects.size() > MAX_SUBJECTS) {
            throw ApiException.invalid(
                    "subjects", "must hold 1 to " + MAX_SUBJECTS + " subjects, or be null for every event");
        }
        for (String subject : subjects) {
            if (subject.isBlank()
                    || subject.length() > MAX_SUBJECT_LENGTH
                    || subject.chars().anyMatch(Character::isISOControl)) {
                throw ApiException.invalid(
                        "subjects", "must each be 1 to " + MAX_SUBJECT_LENGTH + " printable characters");
            }
            if (subject.substring(0, subject.length() - 1).contains("*")) {
                throw ApiException.invalid("subjects", "may have a * only at the end, where it makes a prefix");
            }
        }
    }

    private static boolean isStorableDid(String did) {
        return did.length() <= MAX_DID_LENGTH
                && did.startsWith("did:")
                && UserId.parse(did).isPresent();
    }
}
