package io.gatehouse.common.oauth;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.secrets.Secret;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What the gateway asks of token-service, once it knows the user or the client. */
public final class TokenOrders {
    public static final String CODE_PREFIX = "osa_";
    public static final String REFRESH_PREFIX = "osr_";

    private TokenOrders() {}

    /**
     * For a code.
     *
     * @param handle absent unless the app may see it
     * @param stateHash names the flow in the logs
     */
    public record Authorize(
            UserConsent consent,
            List<UUID> grantIds,
            boolean publicClient,
            @Nullable String handle,
            Instant authTime,
            String redirectUri,
            String codeChallenge,
            @Nullable String nonce,
            String stateHash) {}

    public record Code(Secret code) {}

    /** The challenge is that of the verifier that the client has sent. */
    public record Redeem(KeyRef client, Secret code, String redirectUri, String codeChallenge) {}

    public record Refresh(
            KeyRef client, Secret refreshToken, @Nullable String scope) {}

    /** For a public client, which has no JWT to call with. */
    public record Revoke(AppId client, Secret token) {}
}
