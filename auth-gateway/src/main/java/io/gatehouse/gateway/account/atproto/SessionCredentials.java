package io.gatehouse.gateway.account.atproto;

import io.gatehouse.common.secrets.Secret;
import org.jspecify.annotations.Nullable;

/**
 * How the gateway proves itself for one session. A server binds the session to all three, so they never change.
 *
 * @param clientKeyId absent for the loopback client, which has no key
 * @param dpopKey a private JWK, made for this session alone
 */
public record SessionCredentials(String clientId, @Nullable String clientKeyId, Secret dpopKey) {}
