package io.gatehouse.webhook.subscriptions;

import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a request can say of a webhook. */
@JsonPropertyOrder({"url", "events"})
public record WebhookFields(
        @Nullable String url,
        @Nullable List<String> events,
        @JsonUnwrapped WebhookOptions options,
        @Nullable Boolean active) {

    public WebhookFields {
        url = url == null ? null : url.strip();
        events = events == null
                ? null
                : events.stream().map(String::strip).distinct().toList();
    }
}
