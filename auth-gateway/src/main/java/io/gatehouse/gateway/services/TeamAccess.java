package io.gatehouse.gateway.services;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.MemberRole;
import io.gatehouse.common.calls.ServiceHttp.Answer;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.http.RequestPath;
import io.gatehouse.gateway.routing.Route;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A service checks whose app it is, and a repeat reaches no service. So a user's is asked about again, by a read. */
@Singleton
class TeamAccess {

    private static final String APPS = "/api/v1/apps/";
    private static final String WEBHOOKS = "/api/v1/webhooks";
    private static final Set<String> OWNERS_WRITES = Set.of(
            "PUT /api/v1/apps/{appId}",
            "POST /api/v1/apps/{appId}/revoke",
            "POST /api/v1/apps/{appId}/reactivate",
            "POST /api/v1/apps/{appId}/members",
            "PUT /api/v1/apps/{appId}/members/{user}");

    private final CoreService registry;
    private final CoreService webhook;
    private final Codec codec;

    TeamAccess(CoreService.Factory services, Codec codec) {
        this.registry = services.named("registry");
        this.webhook = services.named("webhook");
        this.codec = codec;
    }

    /** The answer to a deletion says nothing, and there may be nothing left to read. */
    Uni<Void> confirm(Route.Call call, Answer first) {
        List<String> path = call.path().segments();
        if (!(call.visitor() instanceof Visitor.User) || call.request().method().equals(HttpMethod.DELETE)) {
            return Uni.createFrom().voidItem();
        }
        if (call.attempt().action().contains(WEBHOOKS)) {
            return read(
                            webhook,
                            call,
                            path.size() > 3 ? WEBHOOKS + "/" + path.get(3) : WEBHOOKS,
                            call.request().query())
                    .replaceWithVoid();
        }
        if (call.attempt().action().contains(APPS)) {
            String app = call.attempt().namedApp();
            return read(registry, call, APPS + (app == null ? textIn(first, "/app/appId") : app), null)
                    .invoke(now -> requireRoleFor(call, now))
                    .replaceWithVoid();
        }
        return Uni.createFrom().voidItem();
    }

    private void requireRoleFor(Route.Call call, Answer app) {
        if (OWNERS_WRITES.contains(call.attempt().action())
                && textIn(app, "/app/role").equals("developer")) {
            throw MemberRole.ownerRequired();
        }
    }

    private String textIn(Answer answer, String pointer) {
        return codec.read(answer.body().getBytes(), ObjectNode.class)
                .at(pointer)
                .asText();
    }

    private Uni<Answer> read(CoreService service, Route.Call call, String path, @Nullable String query) {
        Route.Call reading = new Route.Call(call.attempt(), RequestPath.parse(path, query), call.visitor());
        return service.ask(reading, HttpMethod.GET, Buffer.buffer(), CoreService.DEADLINE)
                .invoke(answer -> {
                    if (answer.status() >= 300) {
                        throw answer.refusal(codec)
                                .orElseThrow(() -> ApiException.unavailable("A service that this request needs"));
                    }
                });
    }
}
