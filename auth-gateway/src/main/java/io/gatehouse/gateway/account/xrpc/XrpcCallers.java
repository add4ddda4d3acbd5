package io.gatehouse.gateway.account.xrpc;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.auth.Audience;
import io.gatehouse.common.auth.Bearer;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.TokenVerifier;
import io.gatehouse.common.calls.Replicas;
import io.gatehouse.common.calls.ServiceHttp;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.secrets.Secret;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.jwt.JsonWebToken;

/** Finds which service calls, and for which user. */
@Singleton
class XrpcCallers {

    private final TokenVerifier verifier;
    private final ServiceHttp http;
    private final Codec codec;
    private final Replicas issuer = Replicas.configuredFor("token");

    record Parties(String service, UserId user) {}

    XrpcCallers(TokenVerifier verifier, ServiceHttp http, Codec codec) {
        this.verifier = verifier;
        this.http = http;
        this.codec = codec;
    }

    Uni<Parties> of(HttpServerRequest request) {
        return serviceOf(request)
                .chain(service -> user(tokenIn(request, "X-User-Token"))
                        .call(user -> requireStillGranted(user, service))
                        .map(user -> new Parties(service.getSubject(), UserId.of(user.getSubject()))));
    }

    Uni<JsonWebToken> serviceOf(HttpServerRequest request) {
        return service(tokenIn(request, "Authorization"));
    }

    private Uni<JsonWebToken> service(String token) {
        return verifier.verify(token, Audience.INTERNAL)
                .map(found -> found.filter(jwt -> jwt.getGroups().contains(CallerRole.SERVICE))
                        .orElseThrow(() -> ApiException.unauthorized(
                                "invalid_token", "Authorization must hold the service's own JWT.")));
    }

    private Uni<JsonWebToken> user(String token) {
        return verifier.verify(token, Audience.INTERNAL)
                .map(found -> found.filter(XrpcCallers::speaksForUser)
                        .orElseThrow(() -> ApiException.unauthorized(
                                "invalid_user_token",
                                "X-User-Token must hold the JWT that the service received for a user.")));
    }

    /** The subject's look is not enough, because an app can choose an id that is spelt like a user's. */
    private static boolean speaksForUser(JsonWebToken jwt) {
        return jwt.getGroups().isEmpty()
                && (jwt.containsClaim("act") || !jwt.containsClaim("client_id"))
                && UserId.parse(jwt.getSubject()).isPresent();
    }

    /** An app's JWT outlives a withdrawn grant or a revoked key, and the gateway must refuse it at once. */
    private Uni<?> requireStillGranted(JsonWebToken user, JsonWebToken service) {
        if (!user.containsClaim("act")) {
            return Uni.createFrom().voidItem();
        }
        MultiMap headers = MultiMap.caseInsensitiveMultiMap()
                .add(HttpHeaders.AUTHORIZATION, Bearer.header(new Secret(service.getRawToken())))
                .add(HttpHeaders.CONTENT_TYPE, "application/x-www-form-urlencoded");
        Buffer form = Buffer.buffer("token=" + user.getRawToken());
        return http.send(issuer, HttpMethod.POST, "/oauth/introspect", headers, form, ServiceHttp.DEADLINE)
                .invoke(answer -> {
                    if (answer.status() != 200) {
                        throw issuer.unavailable("status " + answer.status());
                    }
                    if (!codec.read(answer.body().getBytes(), JsonNode.class)
                            .path("active")
                            .booleanValue()) {
                        throw ApiException.unauthorized(
                                "invalid_user_token", "The app's key, or its grant from this user, has been revoked.");
                    }
                });
    }

    /** The scheme may be left out. */
    private static String tokenIn(HttpServerRequest request, String header) {
        String value = requireNonNullElse(request.getHeader(header), "");
        return Bearer.tokenIn(value).map(Secret::reveal).orElse(value.strip());
    }
}
