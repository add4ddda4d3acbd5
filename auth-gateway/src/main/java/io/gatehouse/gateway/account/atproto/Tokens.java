package io.gatehouse.gateway.account.atproto;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.account.identity.RemoteResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a token endpoint issued.
 *
 * @param scope as granted, which may be less than was asked for
 * @param renewAt a little before the access token expires, so that none expires on its way
 */
public record Tokens(Secret access, @Nullable Secret refresh, String scope, Instant renewAt, Instant expiresAt) {
    private static final Pattern TOKEN = Pattern.compile("[!-~]{1,16384}");
    private static final Duration MARGIN = Duration.ofSeconds(30);
    private static final long ASSUMED_SECONDS = Duration.ofMinutes(5).toSeconds();
    private static final long MAX_SECONDS = Duration.ofDays(1).toSeconds();

    /** A server that sends no new refresh token means that the one in hand stays valid (RFC 6749, section 6). */
    static Tokens read(RemoteResponse reply, @Nullable Secret refreshInHand, Instant now) {
        JsonNode json = reply.json();
        if (!json.path("token_type").asText().equalsIgnoreCase("DPoP")) {
            throw invalid(reply, "a token that is not bound with DPoP");
        }
        Duration lifetime = Duration.ofSeconds(
                Math.max(0, Math.min(MAX_SECONDS, json.path("expires_in").asLong(ASSUMED_SECONDS))));
        Duration margin = Collections.min(List.of(MARGIN, lifetime.dividedBy(4)));
        return new Tokens(
                token(reply, json.path("access_token")),
                json.hasNonNull("refresh_token") ? token(reply, json.path("refresh_token")) : refreshInHand,
                json.path("scope").asText().replaceAll("[^ -~]", "?"),
                now.plus(lifetime).minus(margin),
                now.plus(lifetime));
    }

    boolean grantsAtproto() {
        return List.of(scope.split(" ")).contains(Scopes.ATPROTO);
    }

    private static Secret token(RemoteResponse reply, JsonNode value) {
        if (!value.isTextual() || !TOKEN.matcher(value.asText()).matches()) {
            throw invalid(reply, "no usable token");
        }
        return new Secret(value.asText());
    }

    private static ApiException invalid(RemoteResponse reply, String what) {
        return ApiException.badRequest("invalid_token_response", reply.from() + " issued " + what + ".");
    }
}
