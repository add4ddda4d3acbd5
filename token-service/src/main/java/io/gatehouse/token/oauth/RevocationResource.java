package io.gatehouse.token.oauth;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.auth.Audience;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.auth.TokenVerifier;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.token.authorizations.Endings;
import io.gatehouse.token.decisions.Decisions;
import io.gatehouse.token.decisions.RevokedTokens;
import io.gatehouse.token.keys.Keys;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestForm;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** RFC 7009. A token that is unknown, or not the caller's, is answered like any other and left alone. */
@Path("/oauth/revoke")
@Cancellable(false)
public class RevocationResource {

    private final Decisions decisions;
    private final Keys keys;
    private final RevokedTokens revokedTokens;
    private final TokenVerifier verifier;
    private final CurrentCaller caller;
    private final Endings endings;

    RevocationResource(
            Decisions decisions,
            Keys keys,
            RevokedTokens revokedTokens,
            TokenVerifier verifier,
            CurrentCaller caller,
            Endings endings) {
        this.decisions = decisions;
        this.keys = keys;
        this.revokedTokens = revokedTokens;
        this.verifier = verifier;
        this.caller = caller;
        this.endings = endings;
    }

    @POST
    @RolesAllowed({CallerRole.APP, CallerRole.OPERATOR})
    @Consumes(MediaType.APPLICATION_FORM_URLENCODED)
    @Tag(name = "OAuth 2.0")
    @Operation(operationId = "revokeToken", summary = "Revoke one of the app's access tokens, refresh tokens or keys")
    public Uni<Done> revoke(@RestForm @Nullable String token) {
        Secret doomed = TokenParameter.require(token);
        Caller asking = caller.get();
        return (ApiKeys.isWellFormed(doomed)
                        ? revokeKey(doomed, asking)
                        : revokeJwt(doomed, asking)
                                .chain(() -> endings.revoke(doomed, app -> asking.speaksFor(app, List.of()))))
                .replaceWith(Done.saying("If the token was yours, it is revoked"));
    }

    private Uni<Void> revokeKey(Secret key, Caller asking) {
        return decisions
                .identify(key.sha256())
                .chain(found -> found.filter(ref -> asking.speaksFor(ref.appId(), List.of()))
                        .map(ref -> keys.revoke(ref, asking))
                        .orElse(Uni.createFrom().voidItem()));
    }

    private Uni<Void> revokeJwt(Secret token, Caller asking) {
        return verifier.verify(token.reveal(), Audience.PARTNER)
                .chain(found -> found.filter(
                                jwt -> asking.speaksFor(KeyRef.in(jwt).appId(), List.of()))
                        .map(jwt -> revokedTokens.add(
                                KeyRef.in(jwt), jwt.getTokenID(), Instant.ofEpochSecond(jwt.getExpirationTime())))
                        .orElse(Uni.createFrom().voidItem()));
    }
}
