package io.gatehouse.gateway.services;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.calls.ServiceHttp.Answer;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyStatus;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.spelling.Spelling;
import io.gatehouse.gateway.access.AccessRequest;
import io.gatehouse.gateway.access.Credentials;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.http.RequestPath;
import io.gatehouse.gateway.idempotency.Idempotency;
import io.gatehouse.gateway.idempotency.IdempotencyKey;
import io.gatehouse.gateway.idempotency.IdempotentRequest;
import io.gatehouse.gateway.idempotency.JsonWrite;
import io.gatehouse.gateway.idempotency.Write;
import io.gatehouse.gateway.keycheck.KeyCheck;
import io.gatehouse.gateway.keycheck.KeyDirectory;
import io.gatehouse.gateway.routing.Route;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * Gives a key that rotated itself its successor again. Whoever has only stolen the old key must not get that, so the
 * {@link IdempotencyKey} counts as a credential here.
 */
@Singleton
class RepeatedRotations {

    private static final String ROUTE = "POST /api/v1/apps/{appId}/rotate-key";

    /** For a key that has ended. One in its grace is a caller like any other. */
    private static final Duration REPEATABLE_FOR = Duration.ofMinutes(5);

    private final Idempotency idempotency;
    private final KeyDirectory directory;
    private final KeyCheck keyCheck;
    private final Bodies bodies;
    private final Codec codec;
    private final Clock clock;

    RepeatedRotations(
            Idempotency idempotency,
            KeyDirectory directory,
            KeyCheck keyCheck,
            Bodies bodies,
            Codec codec,
            Clock clock) {
        this.idempotency = idempotency;
        this.directory = directory;
        this.keyCheck = keyCheck;
        this.bodies = bodies;
        this.codec = codec;
        this.clock = clock;
    }

    /** For a repeat that was admitted, which a key's own is while its grace lasts. */
    Uni<Void> confirm(Route.Call call, IdempotencyKey key, Answer first) {
        if (!call.attempt().action().equals(ROUTE) || !(call.visitor() instanceof Visitor.App)) {
            return Uni.createFrom().voidItem();
        }
        return mayHaveSuccessor(key, first, call.request())
                .invoke(allowed -> {
                    if (!allowed) {
                        throw ApiException.conflict(
                                "key_already_replaced",
                                "This key was already replaced. Its successor is given again only while that is active, and only for an Idempotency-Key as long as a UUID.");
                    }
                })
                .replaceWithVoid();
    }

    /** For a request that was refused. Unless it is such a repeat, the refusal stands. */
    Uni<Void> repeat(AccessRequest attempt, RequestPath path, Throwable failure) {
        HttpServerRequest http = attempt.request();
        if (!attempt.action().equals(ROUTE)
                || !(failure instanceof ApiException refusal)
                || !refusal.code().equals("key_rotated")) {
            return Uni.createFrom().failure(failure);
        }
        IdempotencyKey key = IdempotencyKey.in(http.headers())
                .filter(IdempotencyKey::isAsLongAsAUuid)
                .orElseThrow(() -> refusal);
        return decisionOn(Credentials.ofApp(http).orElseThrow(), http)
                .map(found -> found.filter(this::endedJustNow).orElseThrow(() -> refusal))
                .map(ended -> IdempotentRequest.of(key, IdempotentRequest.callerOf(ended.key()), http, path))
                .chain(request -> bodies.json(http)
                        .chain(body -> idempotency.firstAnswer(
                                request, REPEATABLE_FOR, rotation(key, body, refusal, http), http)))
                .invoke(first -> CoreService.handBack(first.orElseThrow(() -> refusal), http))
                .replaceWithVoid();
    }

    private Write rotation(IdempotencyKey key, Buffer body, ApiException refusal, HttpServerRequest http) {
        return new JsonWrite(body) {
            @Override
            protected Uni<Answer> send() {
                throw refusal;
            }

            @Override
            public Uni<Void> confirmAccessTo(Answer first) {
                if (first.status() != 200 || saysCompromised(body)) {
                    throw refusal;
                }
                return mayHaveSuccessor(key, first, http)
                        .chain(allowed -> allowed
                                ? Uni.createFrom().voidItem()
                                : Uni.createFrom().failure(refusal));
            }
        };
    }

    /** Keeps a key that died long ago away from the database. */
    private boolean endedJustNow(Decision old) {
        return old.validUntil() != null && old.validUntil().plus(REPEATABLE_FOR).isAfter(clock.instant());
    }

    /** The body is one that was taken, so anything but a plain no is a yes. */
    private boolean saysCompromised(Buffer body) {
        return codec.read(body.getBytes(), ObjectNode.class)
                .propertyStream()
                .filter(field ->
                        Spelling.same(field.getKey(), List.of("compromised")).isPresent())
                .anyMatch(field ->
                        !field.getValue().isNull() && !field.getValue().asText().equals("false"));
    }

    private Uni<Boolean> mayHaveSuccessor(IdempotencyKey key, Answer first, HttpServerRequest http) {
        Secret successor = new Secret(codec.read(first.body().getBytes(), ObjectNode.class)
                .path("apiKey")
                .asText());
        Instant now = clock.instant();
        return decisionOn(successor, http)
                .map(found -> key.isAsLongAsAUuid()
                        && found.filter(next -> next.admitsAt(now) && next.keyStatusAt(now) == KeyStatus.ACTIVE)
                                .isPresent());
    }

    private Uni<Optional<Decision>> decisionOn(Secret key, HttpServerRequest http) {
        return directory
                .identify(key, http)
                .chain(found -> found.isEmpty()
                        ? Uni.createFrom().item(Optional.empty())
                        : keyCheck.check(found.get(), /* counted= */ false)
                                .map(checked -> Optional.of(checked.decision())));
    }
}
