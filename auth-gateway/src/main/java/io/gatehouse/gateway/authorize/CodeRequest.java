package io.gatehouse.gateway.authorize;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.JWTParser;
import com.nimbusds.oauth2.sdk.AuthorizationRequest;
import com.nimbusds.oauth2.sdk.ParseException;
import com.nimbusds.oauth2.sdk.ResponseMode;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.openid.connect.sdk.Prompt;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.oauth.OAuthScope;
import io.gatehouse.common.oauth.RegisteredClient;
import io.gatehouse.gateway.access.SignedIn;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An authorization request that has passed every check (RFC 6749, section 4.1.1, RFC 7636, and OpenID Connect Core,
 * section 3.1.2.1).
 *
 * @param expectedUser the subject of the ID token that the app gave as a hint
 */
record CodeRequest(
        Rights rights,
        String codeChallenge,
        @Nullable String nonce,
        Prompt prompt,
        @Nullable Duration maxAge,
        @Nullable String expectedUser) {

    private static final Pattern S256_CHALLENGE = Pattern.compile("[\\w-]{43}");
    private static final Pattern NONCE = Pattern.compile("\\P{Cntrl}{1,1000}");

    static CodeRequest read(Parameters parameters, RegisteredClient client, Catalog catalog) {
        requireCodeFlow(parameters);
        AuthorizationRequest parsed = parse(parameters);
        if (parsed.getResponseMode() != null && !ResponseMode.QUERY.equals(parsed.getResponseMode())) {
            throw ApiException.invalid("response_mode", "must be query");
        }
        if (!S256_CHALLENGE.matcher(parameters.require("code_challenge")).matches()
                || !CodeChallengeMethod.S256.equals(parsed.getCodeChallengeMethod())) {
            throw ApiException.invalid(
                    "code_challenge", "must be a SHA-256 in base64url, with code_challenge_method=S256");
        }
        Prompt prompt = requireNonNullElse(parsed.getPrompt(), new Prompt());
        if (prompt.contains(Prompt.Type.CREATE)) {
            throw ApiException.invalid("prompt", "cannot be create, since accounts are made at the user's own server");
        }
        if (client.status() != AppStatus.ACTIVE) {
            throw ApiException.badRequest("unauthorized_client", "The app is paused, or awaits review.");
        }
        return new CodeRequest(
                OAuthScope.read(parameters.get("scope").orElse(""), catalog.everything(), client.askable(catalog)),
                parsed.getCodeChallenge().getValue(),
                parameters.get("nonce").map(CodeRequest::nonceIn).orElse(null),
                prompt,
                parameters.get("max_age").map(CodeRequest::maxAgeIn).orElse(null),
                parameters.get("id_token_hint").map(CodeRequest::subjectOf).orElse(null));
    }

    /** Whether the user may be shown no page. */
    boolean isSilent() {
        return prompt.contains(Prompt.Type.NONE);
    }

    boolean insistsOnConsent() {
        return prompt.contains(Prompt.Type.CONSENT);
    }

    /** Whether the user's own server should ask for their password again. */
    boolean insistsOnPassword() {
        return prompt.contains(Prompt.Type.LOGIN) || maxAge != null;
    }

    /** A sign-in that was made for this request is always recent enough, or {@code max_age=0} would never end. */
    boolean isSatisfiedBy(SignedIn user, Instant began) {
        if (!user.since().isBefore(began)) {
            return true;
        }
        return isFor(user)
                && !prompt.contains(Prompt.Type.LOGIN)
                && !prompt.contains(Prompt.Type.SELECT_ACCOUNT)
                && (maxAge == null || Duration.between(user.since(), began).compareTo(maxAge) <= 0);
    }

    boolean isFor(SignedIn user) {
        return expectedUser == null || expectedUser.equals(user.id().toString());
    }

    private static void requireCodeFlow(Parameters parameters) {
        if (parameters.get("request").isPresent()) {
            throw ApiException.badRequest(
                    "request_not_supported", "Send the parameters in the query, and not as a JWT.");
        }
        if (parameters.get("request_uri").isPresent()) {
            throw ApiException.badRequest("request_uri_not_supported", "Send the parameters in the query.");
        }
        if (parameters.get("registration").isPresent()) {
            throw ApiException.badRequest("registration_not_supported", "Register the app in the portal.");
        }
        if (!parameters.require("response_type").equals("code")) {
            throw ApiException.badRequest("unsupported_response_type", "The only response_type here is code.");
        }
    }

    private static AuthorizationRequest parse(Parameters parameters) {
        try {
            return AuthorizationRequest.parse(parameters.only(
                    "client_id",
                    "response_type",
                    "response_mode",
                    "state",
                    "code_challenge",
                    "code_challenge_method",
                    "prompt"));
        } catch (ParseException malformed) {
            throw ApiException.badRequest(
                    "invalid_request", requireNonNullElse(malformed.getMessage(), "The request is malformed."));
        }
    }

    private static String nonceIn(String text) {
        if (!NONCE.matcher(text).matches()) {
            throw ApiException.invalid("nonce", "must have at most 1,000 characters, and no control character");
        }
        return text;
    }

    private static Duration maxAgeIn(String text) {
        if (!text.matches("\\d{1,18}")) {
            throw ApiException.invalid("max_age", "must be a whole number of seconds");
        }
        return Duration.ofSeconds(Long.parseLong(text));
    }

    /** Its signature is not checked: it may be long expired, and it can only narrow who is let through. */
    private static String subjectOf(String idToken) {
        try {
            return Optional.ofNullable(JWTParser.parse(idToken).getJWTClaimsSet())
                    .map(JWTClaimsSet::getSubject)
                    .orElseThrow(CodeRequest::badHint);
        } catch (java.text.ParseException | RuntimeException malformed) {
            throw badHint();
        }
    }

    private static ApiException badHint() {
        return ApiException.invalid("id_token_hint", "must be an ID token");
    }
}
