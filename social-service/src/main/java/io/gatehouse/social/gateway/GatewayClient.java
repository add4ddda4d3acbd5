package io.gatehouse.social.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.auth.Bearer;
import io.gatehouse.common.calls.Replicas;
import io.gatehouse.common.calls.ServiceHttp;
import io.gatehouse.common.calls.TokenClient;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The gateway's internal port, called with this service's own JWT. */
@Singleton
public class GatewayClient {
    /** The gateway may have to ask name servers, a directory and a PDS in turn. */
    private static final Duration DEADLINE = Duration.ofSeconds(20);

    private static final String GONE = "did_gone";

    private final Replicas gateway;
    private final ServiceHttp http;
    private final TokenClient tokens;
    private final Codec codec;

    GatewayClient(
            @ConfigProperty(name = "gatehouse.internal-urls") List<URI> addresses,
            ServiceHttp http,
            TokenClient tokens,
            Codec codec) {
        this.gateway = new Replicas("The gateway", addresses);
        this.http = http;
        this.tokens = tokens;
        this.codec = codec;
    }

    /** By handle, DID or user's UUID. If there is no such account, fails with what {@code unknown} makes of the reason. */
    public Uni<Identity> identify(String name, Function<String, ApiException> unknown) {
        return lookUp(name, "", refusal -> unknown.apply(refusal.sentence()));
    }

    /** As {@link #identify}, but past the gateway's caches. */
    public Uni<Identity> identifyAfresh(String name, Function<String, ApiException> unknown) {
        return lookUp(name, "&fresh=true", refusal -> unknown.apply(refusal.sentence()));
    }

    /** The PDS that the DID document names at this moment. Empty if the DID is gone. */
    public Uni<Optional<String>> pdsOf(String did) {
        return lookUp(
                        did,
                        "&fresh=true&confirmHandle=false",
                        refusal -> refusal.code().equals(GONE)
                                ? refusal
                                : ApiException.of(503, "pds_unavailable", refusal.sentence()))
                .map(identity -> Optional.ofNullable(identity.pds()))
                .onFailure(failure -> failure instanceof ApiException refusal
                        && refusal.code().equals(GONE))
                .recoverWithItem(Optional.empty());
    }

    private Uni<Identity> lookUp(String name, String options, Function<ApiException, ApiException> unknown) {
        String target = "/internal/identities?name=" + URLEncoder.encode(name, UTF_8) + options;
        return send(HttpMethod.GET, target, MultiMap.caseInsensitiveMultiMap(), Buffer.buffer())
                .map(answer -> switch (answer.status()) {
                    case 200 -> codec.read(answer.body().getBytes(), Identity.class);
                    case 400, 404 -> throw unknown.apply(refusalIn(answer));
                    case 503 -> throw refusalIn(answer);
                    default -> throw gateway.unavailable("status " + answer.status());
                });
    }

    /** The answer is that of the user's PDS, or the gateway's own refusal. */
    public Uni<ServiceHttp.Answer> callUsersPds(Secret userToken, String method, Object input) {
        MultiMap headers = MultiMap.caseInsensitiveMultiMap()
                .add("X-User-Token", userToken.reveal())
                .add("Content-Type", "application/json");
        return send(HttpMethod.POST, "/internal/xrpc/" + method, headers, Buffer.buffer(codec.bytes(input)));
    }

    private Uni<ServiceHttp.Answer> send(HttpMethod method, String target, MultiMap headers, Buffer body) {
        return tokens.own()
                .chain(own -> http.send(
                        gateway, method, target, headers.set("Authorization", Bearer.header(own)), body, DEADLINE));
    }

    private ApiException refusalIn(ServiceHttp.Answer answer) {
        return answer.refusal(codec).orElseThrow(() -> gateway.unavailable("status " + answer.status()));
    }
}
