package io.gatehouse.gateway.account.atproto;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.account.identity.Identities;
import io.gatehouse.gateway.account.identity.Origin;
import io.gatehouse.gateway.account.identity.RemoteResponse;
import io.gatehouse.gateway.account.identity.RemoteServers;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Renews and revokes grants. An empty result means that the grant is over; a failure may pass. */
@Singleton
public class PdsGrants {
    /** Longer than other calls get: giving up on the answer loses the session. */
    public static final Duration REFRESH_DEADLINE = Duration.ofSeconds(30);

    private final Endpoints endpoints;
    private final Identities identities;
    private final Discovery discovery;
    private final OAuthClient client;
    private final Clock clock;

    PdsGrants(Endpoints endpoints, Identities identities, Discovery discovery, OAuthClient client, Clock clock) {
        this.endpoints = endpoints;
        this.identities = identities;
        this.discovery = discovery;
        this.client = client;
        this.clock = clock;
    }

    /** The grant with today's PDS and endpoints, unless the DID is gone or the account has moved to another issuer. */
    public Uni<Optional<PdsGrant>> locate(PdsGrant grant) {
        return identities
                .findUnlessGone(grant.did())
                .chain(found -> found.map(account -> at(account.pds(), grant))
                        .orElseGet(() -> Uni.createFrom().item(Optional.empty())));
    }

    private Uni<Optional<PdsGrant>> at(Origin pds, PdsGrant grant) {
        return discovery
                .ofPds(pds)
                .map(server -> Optional.of(server)
                        .filter(found -> found.issuer().equals(grant.server().issuer()))
                        .map(same -> new PdsGrant(grant.did(), pds, same, grant.credentials(), grant.tokens())));
    }

    /** Spends the refresh token. A server ends the session if it sees one twice, so the caller must hold a lock. */
    public Uni<Optional<PdsGrant>> refresh(PdsGrant grant) {
        Secret token = grant.tokens().refresh();
        if (token == null || !client.canPresent(grant.credentials())) {
            return Uni.createFrom().item(Optional.empty());
        }
        AuthorizationServer server = grant.server();
        var fields = new RefreshTokenGrant(new RefreshToken(token.reveal())).toParameters();
        return endpoints
                .post(server.issuer(), server.tokenEndpoint(), grant.credentials(), fields, REFRESH_DEADLINE)
                .ifNoItem()
                .after(REFRESH_DEADLINE)
                .failWith(() -> RemoteServers.unavailable(server.issuer(), "It did not answer in time."))
                .map(reply -> Endpoints.isError(reply, "invalid_grant") ? Optional.empty() : renewed(grant, reply));
    }

    /** Never fails: a session ends here whatever its server says. */
    public Uni<Void> revoke(PdsGrant grant) {
        return revoke(grant.server(), grant.credentials(), grant.tokens());
    }

    Uni<Void> revoke(AuthorizationServer server, SessionCredentials credentials, Tokens tokens) {
        String endpoint = server.revocationEndpoint();
        if (endpoint == null) {
            return Uni.createFrom().voidItem();
        }
        // Revoking the refresh token takes its access tokens along (RFC 7009, section 2.1).
        Secret token = requireNonNullElse(tokens.refresh(), tokens.access());
        return endpoints
                .post(server.issuer(), endpoint, credentials, Map.of("token", List.of(token.reveal())))
                .invoke(reply -> Endpoints.requireSuccess(reply, "the revocation"))
                .onFailure()
                .invoke(failure -> Log.infof("Tokens may not have been revoked: %s", failure.getMessage()))
                .onFailure()
                .recoverWithNull()
                .replaceWithVoid();
    }

    private Optional<PdsGrant> renewed(PdsGrant grant, RemoteResponse reply) {
        Endpoints.requireSuccess(reply, "the refresh token");
        Tokens tokens = Tokens.read(reply, grant.tokens().refresh(), clock.instant());
        boolean sameAccount =
                grant.did().value().equals(reply.json().path("sub").textValue());
        return sameAccount && tokens.grantsAtproto() ? Optional.of(grant.with(tokens)) : Optional.empty();
    }
}
