package io.gatehouse.token.oauth;

import io.gatehouse.common.auth.ClientCredentials;
import org.jboss.resteasy.reactive.RestForm;
import org.jboss.resteasy.reactive.RestHeader;
import org.jspecify.annotations.Nullable;

/** The places where a client may put its credentials. */
public record ClientForm(
        @RestHeader("Authorization") @Nullable String authorization,
        @RestForm("client_id") @Nullable String id,
        @RestForm("client_secret") @Nullable String secret) {

    ClientCredentials parse() {
        return ClientCredentials.of(authorization, id, secret);
    }

    @Override
    public String toString() {
        return "ClientForm[***]";
    }
}
