package io.gatehouse.gateway.account.identity;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.outbound.OutboundAnswer;
import io.gatehouse.common.outbound.OutboundException;
import io.gatehouse.common.outbound.OutboundHttp;
import io.gatehouse.common.outbound.OutboundRequest;
import io.gatehouse.common.outbound.OutboundUrl;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Calls to the servers that users and their documents name, with each way to fail put as a refusal. */
@Singleton
public class RemoteServers {
    public static final int DOCUMENT_BYTES = 512 * 1024;

    private final OutboundHttp http;
    private final IdentitySettings settings;

    RemoteServers(OutboundHttp http, IdentitySettings settings) {
        this.http = http;
        this.settings = settings;
    }

    public Duration timeout() {
        return settings.timeout();
    }

    /** Follows no redirect. */
    public Uni<RemoteResponse> get(String url) {
        MultiMap headers = MultiMap.caseInsensitiveMultiMap().add(HttpHeaders.ACCEPT, "application/json, */*;q=0.1");
        return send(new RemoteRequest(HttpMethod.GET, url, headers, Buffer.buffer(), timeout(), DOCUMENT_BYTES));
    }

    public Uni<RemoteResponse> send(RemoteRequest call) {
        return Uni.createFrom().deferred(() -> {
            Origin server = requireHttps(call.url());
            return http.send(new OutboundRequest(
                            call.method(),
                            OutboundUrl.parse(call.url()),
                            call.headers(),
                            call.body(),
                            call.deadline(),
                            call.maxBytes()))
                    .onFailure(OutboundException.class)
                    .transform(failure -> explain(server, failure))
                    .map(answer -> whole(server, answer, call));
        });
    }

    /** The outbound client may allow plain HTTP for webhooks. Here only development does. */
    public Origin requireHttps(String url) {
        return Origin.ofUrl(url)
                .filter(origin -> settings.development() || origin.value().startsWith("https://"))
                .orElseThrow(() -> ApiException.badRequest(
                        "address_refused", RemoteResponse.quote(url) + " is not an HTTPS URL."));
    }

    public static ApiException unavailable(Origin server, String why) {
        return ApiException.of(503, "server_unavailable", server + " is not available. " + why);
    }

    /** For a call that the user did not ask for, and whose failure they therefore cannot mend. */
    public static Throwable asOutage(Throwable failure) {
        return failure instanceof ApiException refusal && refusal.status() != 503
                ? ApiException.of(503, "server_unavailable", refusal.sentence())
                : failure;
    }

    private static ApiException explain(Origin server, OutboundException failure) {
        return switch (failure.kind()) {
            case INVALID_URL, FORBIDDEN_ADDRESS -> ApiException.badRequest("address_refused", failure.sentence());
            case DNS -> ApiException.badRequest("host_not_found", failure.sentence());
            case TIMEOUT -> tooSlow(server);
            case CONNECT, TLS, CLOSED, PROTOCOL -> unavailable(server, failure.sentence());
        };
    }

    private static RemoteResponse whole(Origin server, OutboundAnswer answer, RemoteRequest call) {
        if (answer.cut() && answer.body().length() >= call.maxBytes()) {
            throw ApiException.badRequest(
                    "answer_too_large", "The answer of %s is larger than %d bytes.".formatted(server, call.maxBytes()));
        }
        if (answer.cut()) {
            throw tooSlow(server);
        }
        return new RemoteResponse(server, answer.status(), answer.headers(), answer.body());
    }

    private static ApiException tooSlow(Origin server) {
        return ApiException.of(503, "server_too_slow", server + " did not finish its answer in time.");
    }
}
