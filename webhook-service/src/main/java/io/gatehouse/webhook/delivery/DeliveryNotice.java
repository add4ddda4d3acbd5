package io.gatehouse.webhook.delivery;

import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.events.EventNames;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The data of {@code webhook.delivered} and {@code webhook.failed}. Only the second has a reason. */
public record DeliveryNotice(
        AppId appId,
        UUID webhookId,
        UUID deliveryId,
        String eventId,
        String eventType,
        int attemptCount,
        @Nullable DeadReason reason) {

    static DeliveryNotice of(Result result) {
        Job job = result.job();
        return new DeliveryNotice(
                job.queue().appId(),
                job.queue().webhookId(),
                job.id(),
                job.event().id(),
                job.event().type(),
                job.attemptNumber(),
                result.deadReason());
    }

    /** The {@code webhook.failed} events for these dead letters. */
    public static List<Change> failures(List<DeliveryNotice> deadLetters) {
        return deadLetters.stream()
                .filter(notice -> !EventNames.isAboutWebhooks(notice.eventType))
                .map(notice -> Change.ofApp(Topic.DELIVERIES, EventNames.FAILED, notice.appId, notice))
                .toList();
    }
}
