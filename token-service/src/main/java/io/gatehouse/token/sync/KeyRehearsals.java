package io.gatehouse.token.sync;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Audience;
import io.gatehouse.common.auth.Bearer;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyCommands;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.warmup.OwnPort;
import io.gatehouse.common.warmup.Rehearsal;
import io.gatehouse.common.warmup.SharedRehearsals;
import io.gatehouse.token.decisions.Decisions;
import io.gatehouse.token.signing.SigningKeys;
import io.smallrye.jwt.build.Jwt;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Issues a key, looks for it and signs a JWT, and keeps none of them. */
@Singleton
class KeyRehearsals implements Rehearsal.Source {
    private final AppSync sync;
    private final Decisions decisions;
    private final SigningKeys signingKeys;
    private final SharedRehearsals shared;
    private final OwnPort own;
    private final Codec codec;
    private final Clock clock;
    private final String issuer;

    KeyRehearsals(
            AppSync sync,
            Decisions decisions,
            SigningKeys signingKeys,
            SharedRehearsals shared,
            OwnPort own,
            Codec codec,
            Clock clock,
            @ConfigProperty(name = "gatehouse.public-url") String issuer) {
        this.sync = sync;
        this.decisions = decisions;
        this.signingKeys = signingKeys;
        this.shared = shared;
        this.own = own;
        this.codec = codec;
        this.clock = clock;
        this.issuer = issuer;
    }

    @Override
    public List<Rehearsal> rehearsals() {
        return List.of(
                Rehearsal.of("issuing a key", this::issue),
                Rehearsal.of("a request", this::request, own.address()),
                shared.writingTo(Topic.TOKENS));
    }

    private Uni<?> issue() {
        AppSnapshot app = new AppSnapshot(
                AppId.random(),
                1,
                1,
                "Rehearsal",
                null,
                AppStatus.ACTIVE,
                null,
                List.of(),
                List.of(),
                null,
                clock.instant(),
                null);
        KeyCommands.Issue order = codec.read(
                codec.bytes(new KeyCommands.Issue(app, Cause.ofPlatform("Rehearsal"))), KeyCommands.Issue.class);
        return SharedRehearsals.rolledBack(() -> sync.issueInTransaction(order))
                .call(first -> decisions.identify(first.key().apiKey().sha256()))
                .chain(() -> decisions.onAll(List.of(KeyRef.keyless(app.appId()))));
    }

    /** The JWT has no role, so it opens nothing. */
    private Uni<Void> request() {
        var token = signingKeys.sign(Jwt.subject("rehearsal")
                .issuer(issuer)
                .audience(Audience.INTERNAL)
                .expiresAt(clock.instant().plusSeconds(30)));
        return own.post("/internal/key-lookups", "Authorization", Bearer.header(token), "{}", 403);
    }
}
