package io.gatehouse.gateway.services;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.calls.ServiceHttp.Answer;
import io.gatehouse.common.errors.ErrorAnswer;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.input.FieldNames;
import io.gatehouse.common.publishing.Event;
import io.gatehouse.common.publishing.EventAccepted;
import io.gatehouse.common.publishing.Publisher;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.routing.Route;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.errors.AuthorizationException;

/** Writes an event to Kafka itself, which spares it a call to webhook-service. */
final class PublishEndpoint implements CoreEndpoint {
    /** How long Kafka's refusal is taken to hold. */
    private static final Duration REFUSAL_HOLDS = Duration.ofMinutes(5);

    private final Destination webhook;
    private final Publisher publisher;
    private final Codec codec;
    private final Clock clock;
    private volatile Instant forwardUntil = Instant.MIN;

    PublishEndpoint(Destination webhook, Publisher publisher, Codec codec, Clock clock) {
        this.webhook = webhook;
        this.publisher = publisher;
        this.codec = codec;
        this.clock = clock;
    }

    @Override
    public Uni<Void> serve(Route.Call call) {
        return webhook.service().forward(call, this);
    }

    /** A refusal is an answer, as one from a service is, so that an {@code Idempotency-Key} keeps it. */
    @Override
    public Uni<Answer> ask(Route.Call call, HttpMethod method, Buffer json) {
        if (clock.instant().isBefore(forwardUntil)) {
            return webhook.ask(call, method, json);
        }
        MultiMap headers = HttpHeaders.headers().add(HttpHeaders.CONTENT_TYPE, "application/json");
        return Uni.createFrom()
                .deferred(() -> publish(call, json, FieldNames.reportingIn(headers)))
                .map(accepted -> new Answer(202, headers, Buffer.buffer(codec.bytes(accepted))))
                .onFailure()
                .recoverWithUni(failure -> {
                    if (Failures.causes(failure).anyMatch(AuthorizationException.class::isInstance)) {
                        forwardForNow(failure);
                        return webhook.ask(call, method, json);
                    }
                    return Uni.createFrom().item(refusal(call, failure, headers));
                });
    }

    private Uni<EventAccepted> publish(Route.Call call, Buffer json, FieldNames names) {
        if (call.request().query() != null) {
            names.read(call.request().params(), List.of());
        }
        String source = call.visitor() instanceof Visitor.App app
                ? Event.APP_SOURCE_PREFIX + app.decision().key().appId()
                : Event.OPERATOR_SOURCE;
        return publisher.publish(source, json.getBytes(), names);
    }

    private Answer refusal(Route.Call call, Throwable failure, MultiMap headers) {
        ErrorAnswer error = ErrorAnswer.to(call.request(), failure);
        error.headers().forEach(headers::set);
        return new Answer(error.status(), headers, Buffer.buffer(codec.bytes(error.body())));
    }

    /** ACLs that were written for an earlier release keep the gateway off the events topic. */
    private synchronized void forwardForNow(Throwable refusal) {
        if (clock.instant().isAfter(forwardUntil)) {
            Log.warnf(
                    "Kafka lets this gateway write no events, so they take the slower way through webhook-service: %s",
                    refusal);
            forwardUntil = clock.instant().plus(REFUSAL_HOLDS);
        }
    }
}
