package io.gatehouse.common.auth;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.smallrye.jwt.auth.principal.DefaultJWTParser;
import io.smallrye.jwt.auth.principal.JWTAuthContextInfo;
import io.smallrye.jwt.auth.principal.ParseException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.security.PublicKey;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.jwt.JsonWebToken;
import org.jose4j.jwx.JsonWebStructure;
import org.jose4j.lang.JoseException;
import org.jspecify.annotations.Nullable;

/** Checks a JWT with SmallRye JWT, once in its life, and without blocking while keys are fetched. */
@Singleton
public class TokenVerifier {

    private final VerificationKeys keys;
    private final String issuer;
    private final Clock clock;
    private final Cache<String, JsonWebToken> verified = Caffeine.newBuilder()
            .maximumSize(5_000)
            .expireAfterWrite(Duration.ofMinutes(5))
            .build();

    TokenVerifier(VerificationKeys keys, @ConfigProperty(name = "gatehouse.public-url") String issuer, Clock clock) {
        this.keys = keys;
        this.issuer = issuer;
        this.clock = clock;
    }

    /** Empty for a token that is not ours, has expired, or is meant for another audience. */
    public Uni<Optional<JsonWebToken>> verify(String token, String... audiences) {
        return signedByUs(token)
                .map(found -> found.filter(jwt -> Stream.of(audiences).anyMatch(jwt.getAudience()::contains)
                        && clock.instant().getEpochSecond() < jwt.getExpirationTime()));
    }

    private Uni<Optional<JsonWebToken>> signedByUs(String token) {
        JsonWebToken known = verified.getIfPresent(token);
        String keyId = known == null ? keyIdOf(token) : null;
        return keyId == null
                ? Uni.createFrom().item(Optional.ofNullable(known))
                : keys.find(keyId).map(key -> key.flatMap(found -> parse(token, found)));
    }

    private Optional<JsonWebToken> parse(String token, PublicKey key) {
        try {
            JsonWebToken jwt = new DefaultJWTParser(new JWTAuthContextInfo(key, issuer)).parse(token);
            verified.put(token, jwt);
            return Optional.of(jwt);
        } catch (ParseException invalid) {
            return Optional.empty();
        }
    }

    private static @Nullable String keyIdOf(String token) {
        try {
            return JsonWebStructure.fromCompactSerialization(token).getKeyIdHeaderValue();
        } catch (JoseException | ClassCastException malformed) {
            return null;
        }
    }
}
