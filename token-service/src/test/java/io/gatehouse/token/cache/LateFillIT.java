package io.gatehouse.token.cache;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.KeyStatus;
import io.gatehouse.common.keys.RedisKeys;
import io.gatehouse.common.settings.RateLimit;
import io.gatehouse.common.stores.RedisLink;
import io.quarkus.test.junit.QuarkusTest;
import io.vertx.mutiny.redis.client.Redis;
import io.vertx.mutiny.redis.client.RedisAPI;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** To Redis, a fill that waited out a freeze looks like one from a service whose clock is behind. */
@QuarkusTest
class LateFillIT {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final long NO_SUCH_KEY = -2;

    @Inject
    Redis redis;

    @Inject
    RedisLink link;

    @Inject
    Codec codec;

    @Test
    void aFillThatArrivesLateLivesOnlyForWhatIsLeftOfItsTime() {
        assertThat(lifeOfAFillThatIsLateBy(Duration.ofSeconds(10))).isBetween(1L, 20_000L);
    }

    @Test
    void aFillThatArrivesAfterItsTimeIsRefused() {
        assertThat(lifeOfAFillThatIsLateBy(DecisionCache.LIFETIME)).isEqualTo(NO_SUCH_KEY);
    }

    @Test
    void aClockThatIsAheadDoesNotLengthenALife() {
        assertThat(lifeOfAFillThatIsLateBy(Duration.ofHours(-1))).isBetween(1L, 30_000L);
    }

    private long lifeOfAFillThatIsLateBy(Duration delay) {
        Clock then = Clock.offset(Clock.systemUTC(), delay.negated());
        var app = new AppId("app." + UUID.randomUUID());
        var decision = new Decision(
                new KeyRef(app, UUID.randomUUID()),
                1,
                KeyStatus.ACTIVE,
                null,
                true,
                "Late",
                null,
                AppStatus.ACTIVE,
                new Rights(List.of(), List.of()),
                true,
                new RateLimit(10, 1_000),
                Set.of());
        var cache = new DecisionCache(link, codec, then, "standalone");
        cache.fill(List.of(decision), then.instant()).await().atMost(PATIENCE);
        return RedisAPI.api(redis)
                .pttl(RedisKeys.decisions(app))
                .await()
                .atMost(PATIENCE)
                .toLong();
    }
}
