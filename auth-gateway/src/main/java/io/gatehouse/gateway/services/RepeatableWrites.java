package io.gatehouse.gateway.services;

import io.gatehouse.common.calls.ServiceHttp.Answer;
import io.gatehouse.gateway.access.AccessRequest;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.http.RequestPath;
import io.gatehouse.gateway.idempotency.Idempotency;
import io.gatehouse.gateway.idempotency.IdempotencyKey;
import io.gatehouse.gateway.idempotency.JsonWrite;
import io.gatehouse.gateway.idempotency.Write;
import io.gatehouse.gateway.routing.Route;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;

/** Serves a write to one of our own services that came with an {@link IdempotencyKey}. */
@Singleton
class RepeatableWrites {

    private final Idempotency idempotency;
    private final RepeatedRotations rotations;
    private final TeamAccess teams;
    private final Bodies bodies;

    RepeatableWrites(Idempotency idempotency, RepeatedRotations rotations, TeamAccess teams, Bodies bodies) {
        this.idempotency = idempotency;
        this.rotations = rotations;
        this.teams = teams;
        this.bodies = bodies;
    }

    Uni<Void> serve(Route.Call call, IdempotencyKey key, CoreEndpoint endpoint) {
        return bodies.json(call.request())
                .chain(body -> idempotency.once(key, call, null, writeOf(call, key, endpoint, body)))
                .invoke(answer -> CoreService.handBack(answer, call.request()))
                .replaceWithVoid();
    }

    Uni<Void> serveRefused(AccessRequest attempt, RequestPath path, Throwable refusal) {
        return rotations.repeat(attempt, path, refusal);
    }

    private Write writeOf(Route.Call call, IdempotencyKey key, CoreEndpoint endpoint, Buffer body) {
        return new JsonWrite(body) {
            @Override
            protected Uni<Answer> send() {
                return endpoint.ask(call, call.request().method(), body);
            }

            @Override
            public Uni<Void> confirmAccessTo(Answer first) {
                return first.status() >= 300
                        ? Uni.createFrom().voidItem()
                        : teams.confirm(call, first).call(() -> rotations.confirm(call, key, first));
            }
        };
    }
}
