package io.gatehouse.common.calls;

import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.auth.VerificationKeys;
import io.quarkus.arc.DefaultBean;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.security.PublicKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jose4j.jwk.JsonWebKey;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.lang.JoseException;

/** The issuer's keys, from its JWKS. */
@Singleton
@DefaultBean
class PublishedKeys implements VerificationKeys {

    private static final Duration REFRESH_AFTER = Duration.ofMinutes(5);

    private final ServiceHttp http;
    private final Clock clock;
    private final Replicas issuer = Replicas.configuredFor("token");

    /** Made-up key ids cost the issuer one call a second at most. */
    private final AsyncCache<String, Fetched> fetches = new AsyncCache<>(1, fetched -> Duration.ofSeconds(1));

    private volatile Fetched latest = new Fetched(Map.of(), Instant.EPOCH);

    private record Fetched(Map<String, PublicKey> keys, Instant at) {}

    PublishedKeys(ServiceHttp http, Clock clock) {
        this.http = http;
        this.clock = clock;
    }

    @Override
    public Uni<Optional<PublicKey>> find(String keyId) {
        Fetched held = latest;
        PublicKey known = held.keys().get(keyId);
        if (known == null) {
            return fetch().map(fetched -> Optional.ofNullable(fetched.keys().get(keyId)));
        }
        if (held.at().plus(REFRESH_AFTER).isBefore(clock.instant())) {
            // The keys in hand serve meanwhile, and for as long as the issuer is away.
            fetch().subscribe().with(fetched -> {}, alreadyLogged -> {});
        }
        return Uni.createFrom().item(Optional.of(known));
    }

    private Uni<Fetched> fetch() {
        return fetches.get(
                "",
                () -> http.send(
                                issuer,
                                HttpMethod.GET,
                                "/oauth/jwks",
                                MultiMap.caseInsensitiveMultiMap(),
                                Buffer.buffer(),
                                ServiceHttp.DEADLINE)
                        .map(this::parse)
                        .invoke(fetched -> latest = fetched));
    }

    private Fetched parse(ServiceHttp.Answer answer) {
        try {
            Map<String, PublicKey> keys = new JsonWebKeySet(answer.body().toString())
                    .getJsonWebKeys().stream()
                            .collect(Collectors.toMap(JsonWebKey::getKeyId, key -> (PublicKey) key.getKey()));
            return new Fetched(keys, clock.instant());
        } catch (JoseException unusable) {
            throw issuer.unavailable("no key set in an answer of status " + answer.status());
        }
    }
}
