package io.gatehouse.gateway.access;

import static io.gatehouse.common.keys.FailureType.INVALID_TOKEN;
import static io.gatehouse.common.keys.FailureType.MISSING_CAPABILITIES;
import static io.gatehouse.common.keys.FailureType.MISSING_DELEGATED_GRANT;
import static io.gatehouse.common.keys.FailureType.MISSING_SCOPES;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.FailureType;
import io.gatehouse.common.keys.KeyStatus;
import io.gatehouse.common.oauth.UserToken;
import java.util.List;

/** Why an app is refused: what it is told, and under which kind its diagnostics count it. */
record AuthFailureReason(FailureType type, int status, String code, String sentence) {

    static final AuthFailureReason NO_KEY = new AuthFailureReason(
            FailureType.MISSING_TOKEN, 401, "missing_credentials", "This route needs the app's key in X-Api-Key.");
    static final AuthFailureReason UNKNOWN_KEY = new AuthFailureReason(
            INVALID_TOKEN,
            401,
            "invalid_key",
            "The key is not one of ours, or the JWT is not valid here or has expired.");
    static final AuthFailureReason ANOTHER_APPS_KEY =
            new AuthFailureReason(INVALID_TOKEN, 401, "invalid_key", "The key belongs to another app.");
    static final AuthFailureReason NO_SUCH_APP = new AuthFailureReason(
            FailureType.APP_NOT_FOUND, 404, "app_not_found", AppId.notFound().sentence());
    static final AuthFailureReason ANOTHER_APP_NAMED = new AuthFailureReason(
            FailureType.APP_NOT_FOUND, 404, "app_not_found", "The request named an app that is not this key's.");
    static final AuthFailureReason TOKEN_REVOKED =
            new AuthFailureReason(INVALID_TOKEN, 401, "token_revoked", "This JWT was revoked.");
    static final AuthFailureReason AUTHORIZATION_ENDED = new AuthFailureReason(
            INVALID_TOKEN, 401, UserToken.ENDED, "The user has withdrawn this access, or the token was revoked.");
    static final AuthFailureReason APP_REVOKED = new AuthFailureReason(
            FailureType.APP_REVOKED, 401, "app_revoked", "The app was revoked. Its owner can reactivate it.");
    static final AuthFailureReason APP_PAUSED =
            new AuthFailureReason(FailureType.APP_REVOKED, 403, "app_paused", "An operator has paused the app.");
    static final AuthFailureReason APP_IS_DRAFT = new AuthFailureReason(
            FailureType.APP_REVOKED,
            403,
            "app_not_active",
            "The app awaits review, and cannot use this route until an operator activates it.");
    static final AuthFailureReason NOT_FOR_APPS = new AuthFailureReason(
            MISSING_SCOPES, 403, "forbidden", "An app's key cannot use this route. Sign in instead.");
    static final AuthFailureReason NOT_FOR_USER_TOKENS = new AuthFailureReason(
            MISSING_SCOPES,
            403,
            "not_for_user_tokens",
            "This access token acts for a user, and this route needs the app's own key or a session.");
    static final AuthFailureReason ANOTHER_USER = new AuthFailureReason(
            MISSING_DELEGATED_GRANT,
            403,
            "wrong_acting_user",
            "This access token acts for another user than the one that the request names.");
    static final AuthFailureReason READ_ONLY = new AuthFailureReason(
            MISSING_SCOPES,
            403,
            "missing_scopes",
            "This route writes, and the key has no scope that does, such as resources.write.");
    static final AuthFailureReason KEY_REQUIRED = new AuthFailureReason(
            INVALID_TOKEN, 403, "key_required", "This route needs the key itself, and not a JWT.");
    static final AuthFailureReason PRIMARY_KEY_REQUIRED = new AuthFailureReason(
            INVALID_TOKEN, 403, "primary_key_required", "This route needs the app's primary key.");

    static AuthFailureReason ofDeadKey(KeyStatus status) {
        return switch (status) {
            case ROTATED ->
                new AuthFailureReason(
                        INVALID_TOKEN, 401, "key_rotated", "This key was rotated. Use the key that replaced it.");
            case EXPIRED -> new AuthFailureReason(INVALID_TOKEN, 401, "key_expired", "This key has expired.");
            default -> new AuthFailureReason(INVALID_TOKEN, 401, "key_revoked", "This key was revoked.");
        };
    }

    static AuthFailureReason missingScopes(String credential, List<String> names) {
        return new AuthFailureReason(
                MISSING_SCOPES,
                403,
                "missing_scopes",
                "The " + credential + " lacks the scope " + String.join(", ", names) + ".");
    }

    static AuthFailureReason missingCapabilities(String credential, List<String> names) {
        return new AuthFailureReason(
                MISSING_CAPABILITIES,
                403,
                "missing_capabilities",
                "The " + credential + " lacks the capability " + String.join(", ", names) + ".");
    }

    /** As token-service put it, which alone knows the grants. */
    static AuthFailureReason ofExchange(ApiException refusal) {
        if (refusal.code().equals(UserToken.ENDED)) {
            return AUTHORIZATION_ENDED;
        }
        FailureType type = refusal.code().contains("grant") ? MISSING_DELEGATED_GRANT : INVALID_TOKEN;
        return new AuthFailureReason(type, 403, refusal.code(), refusal.sentence());
    }
}
