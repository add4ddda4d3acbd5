package io.gatehouse.gateway.proxy;

import io.gatehouse.common.calls.ServiceHttp.Answer;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.idempotency.Fingerprint;
import io.gatehouse.gateway.idempotency.Idempotency;
import io.gatehouse.gateway.idempotency.IdempotencyKey;
import io.gatehouse.gateway.idempotency.Write;
import io.gatehouse.gateway.routing.RefusalCode;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.function.Consumer;

/** Carries a write to a team's service once for each {@link IdempotencyKey}. The user's grant has been checked by now. */
@Singleton
class RepeatableProxy {

    private final StreamingProxy proxy;
    private final Idempotency idempotency;

    RepeatableProxy(StreamingProxy proxy, Idempotency idempotency) {
        this.proxy = proxy;
        this.idempotency = idempotency;
    }

    Uni<Void> send(IdempotencyKey key, Admitted admitted, Upstream upstream, Buffer json) {
        return once(key, admitted, new Write() {
            @Override
            public Uni<Answer> carryOut(Fingerprint fingerprint) {
                return skip(fingerprint)
                        .chain(() -> exchange(admitted, upstream, fingerprint, relay -> relay.send(json)));
            }

            @Override
            public Uni<Void> skip(Fingerprint fingerprint) {
                fingerprint.add(json).end();
                return Uni.createFrom().voidItem();
            }
        });
    }

    Uni<Void> stream(IdempotencyKey key, Admitted admitted, Upstream upstream) {
        Bodies.requireDeclaredWithin(admitted.request(), upstream.maxBody());
        return once(key, admitted, new Write() {
            @Override
            public Uni<Answer> carryOut(Fingerprint fingerprint) {
                return exchange(admitted, upstream, fingerprint, relay -> relay.stream(upstream.maxBody()));
            }

            @Override
            public Uni<Void> skip(Fingerprint fingerprint) {
                return Bodies.pass(admitted.request(), upstream.maxBody(), fingerprint::add)
                        .invoke(fingerprint::end);
            }
        });
    }

    private Uni<Void> once(IdempotencyKey key, Admitted admitted, Write write) {
        UserId actingFor = admitted.user() == null ? null : admitted.user().id();
        return idempotency
                .once(key, admitted.call(), actingFor, write)
                .invoke(answer -> handBack(answer, admitted.request()))
                .replaceWithVoid();
    }

    private Uni<Answer> exchange(Admitted admitted, Upstream upstream, Fingerprint fingerprint, Consumer<Relay> start) {
        HeldAnswer held = new HeldAnswer(fingerprint);
        return proxy.exchange(
                        admitted, upstream, admitted.call().path().target(), relay -> start.accept(relay.holding(held)))
                .replaceWith(held::whole);
    }

    private static void handBack(Answer answer, HttpServerRequest request) {
        ProxyHeaders.outward(
                answer.headers(),
                request.response().setStatusCode(answer.status()).headers());
        RefusalCode.lookIn(answer.body(), request);
        Bodies.send(request, answer.body());
    }
}
