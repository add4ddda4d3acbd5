package io.gatehouse.common.calls;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.auth.Bearer;
import io.gatehouse.common.errors.TraceIds;
import io.gatehouse.common.tracing.RequestTraces;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** JSON calls to one of our services, under this service's own JWT. The other's refusals arrive as our own. */
public final class ServiceClient {

    private static final Set<Integer> CONCERN_OUR_CALLER = Set.of(400, 404, 409, 503);

    private final Replicas service;
    private final ServiceHttp http;
    private final TokenClient tokens;
    private final Codec codec;

    /** Makes the client of a service by its short name, such as {@code token}. */
    @Singleton
    public static class Factory {

        private final Function<Replicas, ServiceClient> make;

        Factory(ServiceHttp http, TokenClient tokens, Codec codec) {
            this.make = service -> new ServiceClient(service, http, tokens, codec);
        }

        public ServiceClient to(String service) {
            return make.apply(Replicas.configuredFor(service));
        }
    }

    private ServiceClient(Replicas service, ServiceHttp http, TokenClient tokens, Codec codec) {
        this.service = service;
        this.http = http;
        this.tokens = tokens;
        this.codec = codec;
    }

    public <T> Uni<T> get(String target, Class<T> answer) {
        return send(HttpMethod.GET, target, Buffer.buffer()).map(body -> codec.read(body.getBytes(), answer));
    }

    public <T> Uni<T> post(String target, Object request, Class<T> answer) {
        return send(HttpMethod.POST, target, Buffer.buffer(codec.bytes(request)))
                .map(body -> codec.read(body.getBytes(), answer));
    }

    /** For a call that has no answer. */
    public Uni<Void> tell(HttpMethod method, String target, Object request) {
        return send(method, target, Buffer.buffer(codec.bytes(request))).replaceWithVoid();
    }

    private Uni<Buffer> send(HttpMethod method, String target, Buffer body) {
        String traceparent = RequestTraces.current();
        return tokens.own()
                .map(token -> MultiMap.caseInsensitiveMultiMap()
                        .add(HttpHeaders.AUTHORIZATION, Bearer.header(token))
                        .add(HttpHeaders.CONTENT_TYPE, "application/json"))
                .invoke(headers -> Optional.ofNullable(traceparent).ifPresent(id -> headers.add(TraceIds.HEADER, id)))
                .chain(headers -> http.send(service, method, target, headers, body, ServiceHttp.DEADLINE))
                .map(this::bodyOf);
    }

    private Buffer bodyOf(ServiceHttp.Answer answer) {
        if (answer.status() < 300) {
            return answer.body();
        }
        throw answer.refusal(codec)
                .filter(refusal -> CONCERN_OUR_CALLER.contains(refusal.status()))
                .orElseThrow(() -> service.unavailable("status " + answer.status()));
    }
}
