package io.gatehouse.common.auth;

import io.quarkus.security.AuthenticationFailedException;
import io.quarkus.security.identity.AuthenticationRequestContext;
import io.quarkus.security.identity.IdentityProvider;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.identity.request.TokenAuthenticationRequest;
import io.quarkus.security.runtime.QuarkusSecurityIdentity;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

/** Backs {@code @RolesAllowed}. It goes before the stock provider, which would fetch keys on the event loop. */
@Singleton
class InternalTokenIdentities implements IdentityProvider<TokenAuthenticationRequest> {

    private final TokenVerifier verifier;

    InternalTokenIdentities(TokenVerifier verifier) {
        this.verifier = verifier;
    }

    @Override
    public Class<TokenAuthenticationRequest> getRequestType() {
        return TokenAuthenticationRequest.class;
    }

    @Override
    public int priority() {
        return IdentityProvider.super.priority() + 1;
    }

    @Override
    public Uni<SecurityIdentity> authenticate(
            TokenAuthenticationRequest request, AuthenticationRequestContext context) {
        return verifier.verify(request.getToken().getToken(), Audience.INTERNAL)
                .map(found -> found.orElseThrow(AuthenticationFailedException::new))
                .map(jwt -> QuarkusSecurityIdentity.builder()
                        .setPrincipal(jwt)
                        .addRoles(jwt.getGroups())
                        .build());
    }
}
