package io.gatehouse.common.calls;

import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.quarkus.oidc.client.OidcClient;
import io.quarkus.oidc.client.OidcClientException;
import io.quarkus.oidc.client.OidcClients;
import io.quarkus.oidc.client.runtime.OidcClientConfig;
import io.quarkus.oidc.client.runtime.OidcClientConfig.Grant;
import io.smallrye.mutiny.Uni;
import io.vertx.core.json.JsonObject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;

/** Gets JWTs from token-service: this service's own, and by token exchange (RFC 8693) those of its callers. */
@Singleton
public class TokenClient {

    /** Of a token's five minutes, this much is left unused for the service that receives it. */
    private static final Duration MARGIN = Duration.ofMinutes(1);

    private final OidcClients factory;
    private final Config config;
    private final Clock clock;
    private final Replicas issuer = Replicas.configuredFor("token");
    private final AsyncCache<Endpoint, OidcClient> clients = new AsyncCache<>(1_000, client -> Duration.ofDays(36_500));
    private final AsyncCache<String, Token> own = new AsyncCache<>(1, this::usableFor);

    public record Token(Secret value, Instant expiresAt) {}

    private record Endpoint(URI address, Grant.Type grant) {}

    TokenClient(OidcClients factory, Config config, Clock clock) {
        this.factory = factory;
        this.config = config;
        this.clock = clock;
    }

    public Uni<Secret> own() {
        return own.get("", () -> request(Grant.Type.CLIENT, Map.of())).map(Token::value);
    }

    public Uni<Token> exchange(Map<String, String> parameters) {
        return request(Grant.Type.EXCHANGE, parameters);
    }

    /** How long the token may still be handed on. */
    public Duration usableFor(Token token) {
        Duration left = Duration.between(clock.instant(), token.expiresAt()).minus(MARGIN);
        return left.isNegative() ? Duration.ZERO : left;
    }

    private Uni<Token> request(Grant.Type grant, Map<String, String> parameters) {
        return issuer.call(address -> requestAt(new Endpoint(address, grant), parameters), TokenClient::unanswered);
    }

    private Uni<Token> requestAt(Endpoint endpoint, Map<String, String> parameters) {
        return clientFor(endpoint)
                .chain(client -> client.getTokens(parameters))
                .ifNoItem()
                .after(ServiceHttp.DEADLINE)
                .fail()
                .onFailure(OidcClientException.class)
                .transform(TokenClient::refusalIn)
                .map(tokens -> new Token(
                        new Secret(tokens.getAccessToken()), Instant.ofEpochSecond(tokens.getAccessTokenExpiresAt())));
    }

    private Uni<OidcClient> clientFor(Endpoint endpoint) {
        return clients.get(
                endpoint,
                () -> factory.newClient(OidcClientConfig.builder()
                        .id(endpoint.toString())
                        .clientId(config.getValue("gatehouse.own-client-id", String.class))
                        .credentials()
                        .secret(config.getValue("gatehouse.own-client-secret", String.class))
                        .end()
                        .tokenPath(endpoint.address() + "/oauth/token")
                        .discoveryEnabled(false)
                        .connectionTimeout(Duration.ofSeconds(2))
                        .connectionRetryCount(1)
                        .maxPoolSize(16)
                        .grant(endpoint.grant())
                        .build()));
    }

    /** The OIDC client does not say whether it ever connected. But a token that is issued twice does no harm. */
    private static boolean unanswered(Throwable failure) {
        return failure instanceof OidcClientException && answerIn(failure).isEmpty();
    }

    /** Only a refusal of the subject concerns our caller. */
    private static Throwable refusalIn(Throwable failure) {
        return answerIn(failure)
                .filter(error -> "unauthorized_client".equals(error.getString("error")))
                .<Throwable>map(
                        error -> ApiException.forbidden(error.getString("code"), error.getString("error_description")))
                .orElse(failure);
    }

    /** The OIDC client hands over an error answer as a message. */
    private static Optional<JsonObject> answerIn(Throwable failure) {
        return Optional.ofNullable(failure.getMessage())
                .filter(body -> body.startsWith("{"))
                .map(JsonObject::new);
    }
}
