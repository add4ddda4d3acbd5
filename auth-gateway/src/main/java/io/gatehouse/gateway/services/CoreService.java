package io.gatehouse.gateway.services;

import io.gatehouse.common.calls.Replicas;
import io.gatehouse.common.calls.ServiceHttp;
import io.gatehouse.common.errors.TraceIds;
import io.gatehouse.common.input.IgnoredFields;
import io.gatehouse.gateway.access.DownstreamTokens;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.routing.Route;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One of our own services, as the gateway forwards to it. */
public final class CoreService {

    static final Duration DEADLINE = Duration.ofSeconds(12);
    private static final List<String> HEADERS_HANDED_BACK =
            List.of("Content-Type", "Retry-After", "WWW-Authenticate", IgnoredFields.HEADER);

    private final Replicas replicas;
    private final ServiceHttp http;
    private final DownstreamTokens downstreamTokens;
    private final Bodies bodies;

    /** Makes a service by its short name, such as {@code token}. */
    @Singleton
    public static class Factory {

        private final Function<Replicas, CoreService> make;

        Factory(ServiceHttp http, DownstreamTokens downstreamTokens, Bodies bodies) {
            this.make = replicas -> new CoreService(replicas, http, downstreamTokens, bodies);
        }

        public CoreService named(String service) {
            return make.apply(Replicas.configuredFor(service));
        }
    }

    private CoreService(Replicas replicas, ServiceHttp http, DownstreamTokens downstreamTokens, Bodies bodies) {
        this.replicas = replicas;
        this.http = http;
        this.downstreamTokens = downstreamTokens;
        this.bodies = bodies;
    }

    /** Sends the call on as JSON, with none of the caller's headers and with a JWT in place of its credential. */
    Uni<Void> forward(Route.Call call, CoreEndpoint endpoint) {
        HttpMethod asked = call.request().method();
        // Only the answer to a GET says how long it is.
        HttpMethod method = asked.equals(HttpMethod.HEAD) ? HttpMethod.GET : asked;
        return handBack(call, bodies.json(call.request()).chain(body -> endpoint.ask(call, method, body)));
    }

    public Uni<Void> forwardForm(Route.Call call, @Nullable CharSequence authorization, Buffer form) {
        return handBack(
                call,
                send(
                        call,
                        call.request().method(),
                        authorization,
                        "application/x-www-form-urlencoded",
                        form,
                        DEADLINE));
    }

    Uni<ServiceHttp.Answer> ask(Route.Call call, HttpMethod method, Buffer json, Duration deadline) {
        return downstreamTokens
                .forCore(call.visitor())
                .chain(downstreamToken ->
                        send(call, method, downstreamToken.header(), "application/json", json, deadline));
    }

    private Uni<ServiceHttp.Answer> send(
            Route.Call call,
            HttpMethod method,
            @Nullable CharSequence authorization,
            String contentType,
            Buffer body,
            Duration deadline) {
        MultiMap headers = HttpHeaders.headers()
                .add(HttpHeaders.CONTENT_TYPE, contentType)
                .add(TraceIds.HEADER, TraceIds.traceparent(call.request()));
        if (authorization != null) {
            headers.add(HttpHeaders.AUTHORIZATION, authorization);
        }
        Buffer sent = method.equals(HttpMethod.GET) ? Buffer.buffer() : body;
        return http.send(replicas, method, call.path().target(), headers, sent, deadline);
    }

    private static Uni<Void> handBack(Route.Call call, Uni<ServiceHttp.Answer> asking) {
        return asking.invoke(answer -> handBack(answer, call.request())).replaceWithVoid();
    }

    static void handBack(ServiceHttp.Answer answer, HttpServerRequest request) {
        HttpServerResponse response = request.response().setStatusCode(answer.status());
        HEADERS_HANDED_BACK.stream()
                .filter(answer.headers()::contains)
                .forEach(name -> response.putHeader(name, answer.headers().get(name)));
        Bodies.send(request, answer.body());
    }
}
