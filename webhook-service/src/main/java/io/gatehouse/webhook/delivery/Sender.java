package io.gatehouse.webhook.delivery;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.outbound.OutboundAnswer;
import io.gatehouse.common.outbound.OutboundException;
import io.gatehouse.common.outbound.OutboundHttp;
import io.gatehouse.common.outbound.OutboundRequest;
import io.gatehouse.common.outbound.OutboundUrl;
import io.gatehouse.common.secrets.KeyRing;
import io.gatehouse.common.tracing.TraceSpan;
import io.gatehouse.common.tracing.Tracing;
import io.gatehouse.webhook.settings.DeliverySettings;
import io.opentelemetry.api.trace.SpanKind;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/** Makes one attempt: builds the request, signs it, sends it, and judges the answer. */
@Singleton
class Sender {

    /** Enough for the usual short answer to end by itself, which keeps its connection open. */
    private static final int READ_BYTES = 16 * 1_024;

    private static final String PROTOCOL_HEADER = "x-opensocial-protocol-";

    private final OutboundHttp http;
    private final KeyRing keyRing;
    private final SealedHeaders sealedHeaders;
    private final Vertx vertx;
    private final Codec codec;
    private final Clock clock;
    private final Tracing tracing;
    private final Duration deadline;
    private final Cache<Endpoint, Prepared> prepared =
            Caffeine.newBuilder().maximumSize(10_000).executor(Runnable::run).build();

    private record Prepared(OutboundUrl target, SigningSecrets secrets, CustomHeaders headers) {}

    Sender(
            OutboundHttp http,
            KeyRing keyRing,
            SealedHeaders sealedHeaders,
            Vertx vertx,
            Codec codec,
            Clock clock,
            Tracing tracing,
            DeliverySettings settings) {
        this.http = http;
        this.keyRing = keyRing;
        this.sealedHeaders = sealedHeaders;
        this.vertx = vertx;
        this.codec = codec;
        this.clock = clock;
        this.tracing = tracing;
        this.deadline = settings.deadline();
    }

    /** Never fails: whatever goes wrong is a result. */
    Uni<Result> attempt(Job job) {
        if (!job.permitted()) {
            return Uni.createFrom().item(Result.withdrawn(job));
        }
        return job.traceparent() == null ? send(job) : sendTraced(job);
    }

    /** The receiver is sent no {@code traceparent}: the trace is the platform's, not the partner's. */
    private Uni<Result> sendTraced(Job job) {
        TraceSpan span = tracing.under(job.traceparent(), "deliver", SpanKind.CLIENT)
                .with("gatehouse.app_id", job.queue().appId())
                .with("gatehouse.delivery_id", job.id())
                .with("gatehouse.attempt", job.attemptNumber());
        return send(job)
                .invoke(result -> span.with(
                                "gatehouse.outcome", result.outcome().status().label())
                        .end(result.delivered()));
    }

    private Uni<Result> send(Job job) {
        Instant startedAt = clock.instant();
        long started = System.nanoTime();
        return Uni.createFrom()
                .<OutboundAnswer>deferred(() -> exchange(job, startedAt))
                .onItemOrFailure()
                .transform((answer, failure) -> Result.of(
                        job,
                        failure == null ? ReceiverResponse.of(answer, clock.instant()) : noReply(job, failure),
                        startedAt,
                        Duration.ofNanos(System.nanoTime() - started),
                        ThreadLocalRandom.current().nextDouble()));
    }

    private Uni<OutboundAnswer> exchange(Job job, Instant now) {
        Prepared endpoint = prepared.get(job.endpoint(), this::prepare);
        Uni<OutboundAnswer> answer = endpoint.secrets().areSlow()
                ? UniHelper.toUni(vertx.executeBlocking(() -> request(job, endpoint, now), false))
                        .chain(http::send)
                : http.send(request(job, endpoint, now));
        return answer.map(endpoint.headers()::maskedIn);
    }

    private OutboundRequest request(Job job, Prepared endpoint, Instant now) {
        Format format = job.endpoint().format();
        ProtocolDelivery envelope = format == Format.NATIVE ? null : ProtocolDelivery.toSend(job);
        byte[] json = codec.bytes(envelope == null ? job.event() : envelope);
        byte[] body = format == Format.PROTOCOL_NDJSON ? oneLine(json) : json;
        String signature = endpoint.secrets().plain(body);
        MultiMap headers = HttpHeaders.headers()
                .add("content-type", format == Format.PROTOCOL_NDJSON ? "application/x-ndjson" : "application/json")
                .add("user-agent", "Gatehouse-Webhooks")
                .add("webhook-id", job.id().toString())
                .add("webhook-timestamp", Long.toString(now.getEpochSecond()))
                .add("webhook-signature", endpoint.secrets().standard(job.id(), now.getEpochSecond(), body));
        endpoint.headers().addTo(headers);
        if (signature != null) {
            headers.add("X-Webhook-Signature", "sha256=" + signature);
        }
        if (envelope != null) {
            headers.add(PROTOCOL_HEADER + "signature", signature)
                    .add(PROTOCOL_HEADER + "delivery-id", envelope.deliveryId().toString())
                    .add(
                            PROTOCOL_HEADER + "subscription-id",
                            envelope.subscriptionId().toString())
                    .add(PROTOCOL_HEADER + "event-name", envelope.eventName())
                    .add(PROTOCOL_HEADER + "attempt-count", Integer.toString(envelope.attemptCount()))
                    .add(PROTOCOL_HEADER + "event-family", "protocol");
        }
        // Delivery is at least once.
        return new OutboundRequest(
                HttpMethod.POST,
                endpoint.target(),
                headers,
                Buffer.buffer(body),
                deadline,
                READ_BYTES,
                /* repeatable= */ true);
    }

    private Prepared prepare(Endpoint endpoint) {
        UUID id = endpoint.queue().webhookId();
        String place = SigningSecrets.placeOf(id);
        OutboundUrl target = OutboundUrl.parse(endpoint.url());
        String previous = endpoint.previousSecret();
        return new Prepared(
                target,
                new SigningSecrets(
                        Signer.of(keyRing.open(endpoint.secret(), place)),
                        previous == null ? null : Signer.of(keyRing.open(previous, place))),
                sealedHeaders.openFor(target, id, endpoint.headers()).orElse(CustomHeaders.NONE));
    }

    /** A line break in JSON can only be white space between tokens, so a space means the same. */
    private static byte[] oneLine(byte[] json) {
        byte[] line = Arrays.copyOf(json, json.length + 1);
        for (int at = 0; at < json.length; at++) {
            if (line[at] == '\n' || line[at] == '\r') {
                line[at] = ' ';
            }
        }
        line[json.length] = '\n';
        return line;
    }

    private static ReceiverResponse noReply(Job job, Throwable failure) {
        if (failure instanceof OutboundException refused) {
            return ReceiverResponse.none(refused.kind().name().toLowerCase(Locale.ROOT), refused.sentence());
        }
        Log.errorf(failure, "Delivery %s could not be prepared", job.id());
        return ReceiverResponse.none("internal", "The request could not be prepared on our side.");
    }
}
