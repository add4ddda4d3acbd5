package io.gatehouse.webhook.subscriptions;

import io.gatehouse.webhook.delivery.RetryPolicy;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The fields of a webhook that a request gave. It is no record, since a null clears a field and absence keeps it. */
public final class WebhookFields {

    @Schema(hidden = true)
    private final Set<String> given = new TreeSet<>();

    private @Nullable String url;
    private @Nullable List<String> events;

    @Schema(nullable = true)
    private @Nullable String communityDid;

    @Schema(nullable = true)
    private @Nullable RetryPolicy retryPolicy;

    @Schema(nullable = true)
    private @Nullable Integer maxPerSecond;

    private @Nullable Boolean active;

    public void setUrl(@Nullable String url) {
        this.url = give("url", url == null ? null : url.strip());
    }

    public void setEvents(@Nullable List<String> events) {
        this.events = give(
                "events",
                events == null
                        ? null
                        : events.stream().map(String::strip).distinct().toList());
    }

    public void setCommunityDid(@Nullable String communityDid) {
        this.communityDid =
                give("communityDid", communityDid == null || communityDid.isBlank() ? null : communityDid.strip());
    }

    public void setRetryPolicy(@Nullable RetryPolicy retryPolicy) {
        this.retryPolicy = give("retryPolicy", retryPolicy);
    }

    public void setMaxPerSecond(@Nullable Integer maxPerSecond) {
        this.maxPerSecond = give("maxPerSecond", maxPerSecond);
    }

    public void setActive(@Nullable Boolean active) {
        this.active = give("active", active);
    }

    boolean has(String field) {
        return given.contains(field);
    }

    List<String> names() {
        return List.copyOf(given);
    }

    @Nullable
    String url() {
        return url;
    }

    @Nullable
    List<String> events() {
        return events;
    }

    @Nullable
    String communityDid() {
        return communityDid;
    }

    @Nullable
    RetryPolicy retryPolicy() {
        return retryPolicy;
    }

    @Nullable
    Integer maxPerSecond() {
        return maxPerSecond;
    }

    @Nullable
    Boolean active() {
        return active;
    }

    private <T> @Nullable T give(String field, @Nullable T value) {
        given.add(field);
        return value;
    }
}
