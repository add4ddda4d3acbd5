package io.gatehouse.token.signing;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.auth.AccessToken;
import io.gatehouse.common.auth.VerificationKeys;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.warmup.TrainingRun;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.jwt.build.JwtClaimsBuilder;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.security.PublicKey;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The issuer's keys, which overlap: each is published before it signs, and until its last token has expired. */
@Singleton
public class SigningKeys implements VerificationKeys {

    private final SigningKeyStore store;
    private final SigningSettings settings;
    private final Vertx vertx;
    private final Clock clock;

    private volatile List<SigningKey> keys = List.of();
    private @Nullable BackgroundTask upkeep;

    SigningKeys(SigningKeyStore store, SigningSettings settings, Vertx vertx, Clock clock) {
        this.store = store;
        this.settings = settings;
        this.vertx = vertx;
        this.clock = clock;
    }

    void start(@Observes StartupEvent startup) {
        if (TrainingRun.isThisProcess()) {
            // It has no database to read them from.
            return;
        }
        keepUp().await().atMost(Duration.ofMinutes(1));
        // Often enough that every replica publishes a key before any signs with it.
        Duration interval = Collections.min(
                List.of(Duration.ofMinutes(1), settings.publishAhead().dividedBy(3)));
        upkeep = new BackgroundTask("Keeping the signing keys", vertx, interval, this::keepUp);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        Optional.ofNullable(upkeep).ifPresent(BackgroundTask::stop);
    }

    public Secret sign(JwtClaimsBuilder claims) {
        List<SigningKey> held = keys;
        SigningKey signer = held.stream()
                .filter(key -> !key.signsFrom().isAfter(clock.instant()))
                .reduce((older, newer) -> newer)
                .orElse(held.get(0));
        return new Secret(claims.jws().keyId(signer.id()).sign(signer.pair().getPrivateKey()));
    }

    @Override
    public Uni<Optional<PublicKey>> find(String keyId) {
        return Uni.createFrom()
                .item(keys.stream()
                        .filter(key -> key.id().equals(keyId))
                        .findFirst()
                        .map(key -> key.pair().getPublicKey()));
    }

    List<Map<String, Object>> published() {
        return keys.stream().map(SigningKey::publicJwk).toList();
    }

    Uni<SigningKey> rotate() {
        return reload().chain(this::addSuccessor).map(SigningKeys::newest);
    }

    private Uni<List<SigningKey>> keepUp() {
        return store.dropThoseReplacedBefore(clock.instant().minus(AccessToken.LIFETIME.multipliedBy(2)))
                .chain(this::reload)
                .call(held ->
                        isDue(held) ? addSuccessor(held) : Uni.createFrom().voidItem());
    }

    private boolean isDue(List<SigningKey> held) {
        return held.isEmpty()
                || newest(held).signsFrom().plus(settings.rotateEvery()).isBefore(clock.instant());
    }

    private Uni<List<SigningKey>> addSuccessor(List<SigningKey> held) {
        int generation = held.isEmpty() ? 1 : newest(held).generation() + 1;
        Duration wait = held.isEmpty() ? Duration.ZERO : settings.publishAhead();
        return UniHelper.toUni(vertx.executeBlocking(() -> SigningKey.generate(generation, clock.instant())))
                .chain(key ->
                        store.add(new SigningKey(generation, clock.instant().plus(wait), key.pair())))
                .chain(this::reload);
    }

    private Uni<List<SigningKey>> reload() {
        return store.all().invoke(loaded -> keys = loaded);
    }

    private static SigningKey newest(List<SigningKey> held) {
        return held.get(held.size() - 1);
    }
}
