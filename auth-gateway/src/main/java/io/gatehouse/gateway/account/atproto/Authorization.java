package io.gatehouse.gateway.account.atproto;

import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.account.identity.Did;
import org.jspecify.annotations.Nullable;

/**
 * What must be remembered while the user is away at their authorization server.
 *
 * @param expected absent when the user named a server, and not an account
 */
public record Authorization(
        Secret state,
        Secret codeVerifier,
        String redirectUri,
        AuthorizationServer server,
        SessionCredentials credentials,
        @Nullable Did expected) {}
