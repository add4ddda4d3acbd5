package io.gatehouse.gateway.account.atproto;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.oauth2.sdk.auth.JWTAuthenticationClaimsSet;
import com.nimbusds.oauth2.sdk.auth.PrivateKeyJWT;
import com.nimbusds.oauth2.sdk.id.Audience;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.JWTID;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.account.identity.Origin;
import jakarta.inject.Singleton;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Who the gateway is to an authorization server: a confidential client, or on a loopback address a public one. */
@Singleton
public class OAuthClient {
    public static final String JWKS_PATH = "/.well-known/jwks.json";
    private static final Pattern LOOPBACK = Pattern.compile("http://(127\\.0\\.0\\.1|\\[::1])(:\\d+)?");
    private static final Duration ASSERTION_LIFETIME = Duration.ofMinutes(1);

    private final String publicUrl;
    private final boolean confidential;
    private final ClientSettings settings;
    private final ClientKeys keys;
    private final Scopes scopes;
    private final Clock clock;

    OAuthClient(@ConfigProperty(name = "gatehouse.public-url") String publicUrl, ClientSettings settings, Clock clock) {
        this.publicUrl = Origin.parse(publicUrl).orElseThrow().value();
        this.confidential = !isLoopback(publicUrl);
        this.settings = settings;
        this.keys = settings.clientKeys().map(ClientKeys::parse).orElse(ClientKeys.NONE);
        this.scopes = Scopes.of(settings.scope(), settings.genericScope());
        this.clock = clock;
    }

    public static boolean isLoopback(String publicUrl) {
        return LOOPBACK.matcher(publicUrl).matches();
    }

    public ClientMetadata metadata(SignInPaths paths) {
        return new ClientMetadata(
                id(paths),
                settings.clientName(),
                confidential ? publicUrl : null,
                settings.logoUri().orElse(null),
                settings.tosUri().orElse(null),
                settings.policyUri().orElse(null),
                confidential ? "web" : "native",
                List.of(redirectUri(paths)),
                List.of("authorization_code", "refresh_token"),
                List.of("code"),
                scopes.declared(),
                true,
                confidential ? "private_key_jwt" : "none",
                confidential ? "ES256" : null,
                confidential ? publicUrl + JWKS_PATH : null);
    }

    public Map<String, Object> publicKeys() {
        return keys.published();
    }

    Scopes scopes() {
        return scopes;
    }

    String redirectUri(SignInPaths paths) {
        return publicUrl + paths.callbackPath;
    }

    SessionCredentials newCredentials(SignInPaths paths) {
        return new SessionCredentials(id(paths), confidential ? keys.currentId() : null, Dpop.newKey());
    }

    /** False once the session's client key has been withdrawn. */
    boolean canPresent(SessionCredentials credentials) {
        String keyId = credentials.clientKeyId();
        return keyId == null || keys.find(keyId).isPresent();
    }

    /** The form fields that say who we are. An assertion in them serves for one request. */
    Map<String, List<String>> authentication(SessionCredentials credentials, Origin issuer) {
        Map<String, List<String>> fields = new HashMap<>(Map.of("client_id", List.of(credentials.clientId())));
        String keyId = credentials.clientKeyId();
        if (keyId != null) {
            ECKey key = keys.find(keyId)
                    .orElseThrow(() -> ApiException.badRequest(
                            "client_key_withdrawn", "The key with which this sign-in began is gone. Start again."));
            fields.putAll(assertion(credentials.clientId(), issuer, key).toParameters());
        }
        return fields;
    }

    /** The loopback client has no document to fetch, so its id carries what a server needs. */
    private String id(SignInPaths paths) {
        return confidential
                ? publicUrl + paths.metadataPath
                : "http://localhost?redirect_uri=%s&scope=%s"
                        .formatted(encode(redirectUri(paths)), encode(scopes.declared()));
    }

    private PrivateKeyJWT assertion(String clientId, Origin issuer, ECKey key) {
        Instant now = clock.instant();
        var claims = new JWTAuthenticationClaimsSet(
                new ClientID(clientId),
                List.of(new Audience(issuer.value())),
                Date.from(now.plus(ASSERTION_LIFETIME)),
                null,
                Date.from(now),
                new JWTID());
        try {
            return new PrivateKeyJWT(claims, JWSAlgorithm.ES256, key.toPrivateKey(), key.getKeyID(), null);
        } catch (JOSEException checkedAtStartUp) {
            throw new IllegalStateException(checkedAtStartUp);
        }
    }

    private static String encode(String value) {
        return URLEncoder.encode(value, UTF_8).replace("+", "%20");
    }
}
