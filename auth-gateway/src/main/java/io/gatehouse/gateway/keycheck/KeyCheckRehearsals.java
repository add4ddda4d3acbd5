package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.calls.Replicas;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.warmup.Rehearsal;
import jakarta.inject.Singleton;
import java.util.List;

/** Looks for a key that nobody has, in Redis and at token-service. Nothing is counted. */
@Singleton
class KeyCheckRehearsals implements Rehearsal.Source {
    private final CachedDecisions cached;
    private final TokenServiceClient tokens;

    KeyCheckRehearsals(CachedDecisions cached, TokenServiceClient tokens) {
        this.cached = cached;
        this.tokens = tokens;
    }

    @Override
    public List<Rehearsal> rehearsals() {
        return List.of(
                Rehearsal.of("a key check", () -> cached.check(KeyRef.keyless(AppId.random()), false)),
                Rehearsal.of(
                        "a call to token-service",
                        () -> tokens.identify(ApiKeys.generate().sha256()),
                        Replicas.configuredFor("token")));
    }
}
