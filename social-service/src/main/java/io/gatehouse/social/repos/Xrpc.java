package io.gatehouse.social.repos;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.auth.Bearer;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.outbound.OutboundAnswer;
import io.gatehouse.common.outbound.OutboundException;
import io.gatehouse.common.outbound.OutboundHttp;
import io.gatehouse.common.outbound.OutboundRequest;
import io.gatehouse.common.outbound.OutboundUrl;
import io.gatehouse.common.secrets.Secret;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Calls to a PDS. A limit or an outage there becomes our 503. */
@Singleton
class Xrpc {
    private static final Duration DEADLINE = Duration.ofSeconds(10);
    private static final int MAX_ANSWER_BYTES = 2 * Blob.MAX_BYTES;

    private final OutboundHttp http;
    private final Codec codec;
    private final Clock clock;

    Xrpc(OutboundHttp http, Codec codec, Clock clock) {
        this.http = http;
        this.codec = codec;
        this.clock = clock;
    }

    Uni<XrpcAnswer> query(String pds, String method, Map<String, String> parameters) {
        return download(pds, method, parameters).map(Xrpc::parse);
    }

    Uni<OutboundAnswer> download(String pds, String method, Map<String, String> parameters) {
        String query = parameters.entrySet().stream()
                .map(parameter -> parameter.getKey() + "=" + URLEncoder.encode(parameter.getValue(), UTF_8))
                .collect(Collectors.joining("&"));
        return send(HttpMethod.GET, pds, method + "?" + query, MultiMap.caseInsensitiveMultiMap(), Buffer.buffer());
    }

    Uni<XrpcAnswer> upload(String pds, Secret token, Blob blob) {
        MultiMap headers = MultiMap.caseInsensitiveMultiMap()
                .add("Authorization", Bearer.header(token))
                .add("Content-Type", blob.mimeType());
        return send(HttpMethod.POST, pds, "com.atproto.repo.uploadBlob", headers, blob.content())
                .map(Xrpc::parse);
    }

    Uni<XrpcAnswer> procedure(String pds, String method, @Nullable Secret token, @Nullable Object input) {
        MultiMap headers = MultiMap.caseInsensitiveMultiMap();
        if (token != null) {
            headers.add("Authorization", Bearer.header(token));
        }
        if (input != null) {
            headers.add("Content-Type", "application/json");
        }
        return send(
                        HttpMethod.POST,
                        pds,
                        method,
                        headers,
                        input == null ? Buffer.buffer() : Buffer.buffer(codec.bytes(input)))
                .map(Xrpc::parse);
    }

    private Uni<OutboundAnswer> send(HttpMethod verb, String pds, String target, MultiMap headers, Buffer body) {
        return Uni.createFrom()
                .deferred(() -> http.send(new OutboundRequest(
                        verb, OutboundUrl.parse(pds + "/xrpc/" + target), headers, body, DEADLINE, MAX_ANSWER_BYTES)))
                .onFailure(OutboundException.class)
                .transform(failure -> explain(pds, failure))
                .invoke(answer -> {
                    if (answer.cut()) {
                        throw XrpcAnswer.outage("The answer of the PDS at " + pds + " broke off.");
                    }
                    XrpcAnswer.of(answer.status(), answer.headers(), Buffer.buffer())
                            .requireAvailable(clock.instant());
                });
    }

    private static XrpcAnswer parse(OutboundAnswer answer) {
        return XrpcAnswer.of(answer.status(), answer.headers(), answer.body());
    }

    private static ApiException explain(String pds, OutboundException failure) {
        return switch (failure.kind()) {
            case INVALID_URL, FORBIDDEN_ADDRESS ->
                ApiException.badRequest("address_refused", "The PDS cannot be called. " + failure.sentence());
            default -> XrpcAnswer.outage("The PDS at " + pds + " is not available. " + failure.sentence());
        };
    }
}
