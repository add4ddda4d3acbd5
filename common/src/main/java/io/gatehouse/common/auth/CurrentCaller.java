package io.gatehouse.common.auth;

import io.quarkus.security.identity.SecurityIdentity;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.jwt.JsonWebToken;

/** The caller of the request in hand. Read it in a resource method that has {@code @RolesAllowed}, and pass it on. */
@Singleton
public class CurrentCaller {

    private final SecurityIdentity identity;

    CurrentCaller(SecurityIdentity identity) {
        this.identity = identity;
    }

    /** Of the person who is signed in. */
    public Optional<String> did() {
        return ((JsonWebToken) identity.getPrincipal()).claim("did");
    }

    public Caller get() {
        return Caller.of((JsonWebToken) identity.getPrincipal());
    }
}
