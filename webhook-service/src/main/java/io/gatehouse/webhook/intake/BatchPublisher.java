package io.gatehouse.webhook.intake;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.input.FieldNames;
import io.gatehouse.common.publishing.CloudEvents;
import io.gatehouse.common.publishing.JsonMembers;
import io.gatehouse.common.publishing.Publisher;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Publishes the events of one request in their order, each as if it had come alone. */
@Singleton
class BatchPublisher {
    static final int MOST_EVENTS = 1_000;

    private static final String EVENTS = "events";

    private final Publisher publisher;
    private final JsonMembers json;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record PublishResult(
            @Schema(description = "The status that this event would have got alone: 202 once Kafka has it.")
            int status,

            @Schema(
                    description = "The event's id: yours, or the one that was made for it. Absent if it was not sent."
                            + " After a 503, send the event again under this id.")
            @Nullable
            String id,

            @Schema(description = "Unless it was accepted: a stable name for the cause.") @Nullable
            String code,

            @Schema(description = "Unless it was accepted: a sentence that names the cause.") @Nullable
            String error) {}

    private record Outcome(@Nullable String id, @Nullable ApiException refusal) {
        PublishResult result() {
            return refusal == null
                    ? new PublishResult(202, id, null, null)
                    : new PublishResult(refusal.status(), id, refusal.code(), refusal.sentence());
        }
    }

    BatchPublisher(Publisher publisher, CloudEvents cloudEvents) {
        this.publisher = publisher;
        this.json = cloudEvents.json();
    }

    /** The form of the whole body is checked first, so that a 400 has published nothing. */
    Uni<List<PublishResult>> publish(String source, byte[] body, FieldNames names) {
        List<Uni<Outcome>> sends =
                eventsIn(body, names).stream().map(event -> send(source, event)).toList();
        return Uni.join()
                .all(sends)
                .andCollectFailures()
                .invoke(BatchPublisher::requireOneAccepted)
                .map(outcomes -> outcomes.stream().map(Outcome::result).toList());
    }

    private List<Map<String, String>> eventsIn(byte[] body, FieldNames names) {
        String list = names.read(json.ofBatch(body).entrySet(), Set.of(EVENTS)).get(EVENTS);
        return json.objects(list, EVENTS, MOST_EVENTS).stream()
                .map(event -> publisher.fieldsOf(event, names.within(EVENTS)))
                .toList();
    }

    private Uni<Outcome> send(String source, Map<String, String> event) {
        try {
            // Made here, so that the caller learns it even if Kafka's answer is lost.
            if (json.text(event.get("id"), "id") == null) {
                event.put("id", "\"" + Ids.next() + "\"");
            }
            String id = json.text(event.get("id"), "id");
            return publisher
                    .publish(source, event)
                    .map(accepted -> new Outcome(accepted.id(), null))
                    .onFailure()
                    .recoverWithItem(failure -> new Outcome(id, explain(failure)));
        } catch (ApiException refusal) {
            return Uni.createFrom().item(new Outcome(null, refusal));
        }
    }

    private static ApiException explain(Throwable failure) {
        ApiException refusal = Failures.explain(failure);
        if (refusal.status() == 500) {
            Log.error("An event of a batch failed", failure);
        }
        return refusal;
    }

    /** A call that achieved nothing is no success. An outage goes first, since a client repeats the call for it. */
    private static void requireOneAccepted(List<Outcome> outcomes) {
        List<ApiException> refusals = outcomes.stream()
                .flatMap(outcome -> Stream.ofNullable(outcome.refusal()))
                .toList();
        if (refusals.size() == outcomes.size()) {
            throw refusals.stream()
                    .filter(refusal -> refusal.status() >= 500)
                    .findFirst()
                    .orElse(refusals.get(0));
        }
    }
}
