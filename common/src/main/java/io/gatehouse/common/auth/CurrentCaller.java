package io.gatehouse.common.auth;

import io.quarkus.security.identity.SecurityIdentity;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.jwt.JsonWebToken;

/** The caller of the request in hand. Read it in a resource method that has {@code @RolesAllowed}, and pass it on. */
@Singleton
public class CurrentCaller {

    private final SecurityIdentity identity;

    CurrentCaller(SecurityIdentity identity) {
        this.identity = identity;
    }

    public Caller get() {
        return Caller.of((JsonWebToken) identity.getPrincipal());
    }
}
