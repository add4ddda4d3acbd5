package io.gatehouse.gateway.proxy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.protocol.Action;
import io.gatehouse.common.protocol.ActionSettings;
import io.gatehouse.gateway.access.Access;
import io.gatehouse.gateway.access.Access.Term;
import io.gatehouse.gateway.access.Access.Who;
import io.gatehouse.gateway.access.DownstreamTokens;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.routing.Route;
import io.gatehouse.gateway.routing.Routes;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The protocol's actions: guarded routes that name their user in the body. */
@Singleton
class ActionRoutes implements Routes {

    private static final String ACTOR = "actorUserId";
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final ActionSettings settings;
    private final DownstreamTokens downstreamTokens;
    private final StreamingProxy proxy;
    private final Bodies bodies;
    private final ObjectMapper json;

    ActionRoutes(
            ActionSettings settings,
            DownstreamTokens downstreamTokens,
            StreamingProxy proxy,
            Bodies bodies,
            ObjectMapper json) {
        this.settings = settings;
        this.downstreamTokens = downstreamTokens;
        this.proxy = proxy;
        this.bodies = bodies;
        this.json = json;
    }

    @Override
    public List<Route> listed() {
        return Stream.of(Action.values()).map(this::routeOf).toList();
    }

    private Route routeOf(Action action) {
        Optional<Upstream> upstream = action.upstreamIn(settings)
                .map(origin -> Upstream.of(action.protocolName(), List.of(origin), Long.MAX_VALUE, TIMEOUT));
        return Route.of(
                action.method() + " /protocol/apps/{appId}/actions" + action.path(),
                Access.of(Who.APP).needing(action.needs()).on(Term.ACTIVE_APP, Term.USER_TOKENS),
                call -> bodies.json(call.request()).chain(body -> serve(call, body, upstream)));
    }

    private Uni<Void> serve(Route.Call call, Buffer body, Optional<Upstream> upstream) {
        String fromActionsOn = call.path().target().replaceFirst("^(/[^/]+){3}", "");
        DownstreamTokens.ActingUser actor = actorIn(body);
        return downstreamTokens
                .forTeamService(call.attempt(), call.visitor(), actor)
                .map(token -> new Admitted(call, actor, token))
                .chain(admitted ->
                        proxy.send(admitted, upstream.orElseThrow(ActionRoutes::notConfigured), fromActionsOn, body));
    }

    /** The mapper refuses a repeated key: we might check one actor while the upstream read the other. */
    private DownstreamTokens.ActingUser actorIn(Buffer body) {
        JsonNode action;
        try {
            action = json.readTree(body.getBytes());
        } catch (IOException malformed) {
            throw Failures.explain(malformed);
        }
        // Some parsers match keys in any case.
        if (action.propertyStream()
                        .filter(field -> field.getKey().equalsIgnoreCase(ACTOR))
                        .count()
                > 1) {
            throw ApiException.invalid(ACTOR, "must be given once");
        }
        return DownstreamTokens.ActingUser.named(ACTOR, action.path(ACTOR).asText());
    }

    private static ApiException notConfigured() {
        return ApiException.of(501, "action_not_configured", "This platform has no service for this action.");
    }
}
