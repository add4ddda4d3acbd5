package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.RedisKeys;
import io.gatehouse.common.keys.Renewal;
import io.gatehouse.common.stores.RedisLink;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The hottest path: one Redis call gives a key's decision and counts the request. */
@Singleton
public class KeyCheck {
    private static final String REDIS_REFUSED =
            ApiException.unavailable("Redis").sentence();

    private final CachedDecisions cached;
    private final TokenServiceClient tokens;
    private final RateLimiter limiter;
    private final Clock clock;
    private final AsyncCache<KeyRef, KeyRef> fills = new AsyncCache<>(100_000, filled -> Duration.ZERO);
    private final Batches<KeyRef, KeyRef> misses;

    /** Has no allowance where the request was not counted. */
    public record Checked(Decision decision, @Nullable Allowance allowance) {}

    KeyCheck(CachedDecisions cached, TokenServiceClient tokens, RateLimiter limiter, Clock clock, Vertx vertx) {
        this.misses = Batches.ofEachTurn(vertx, Renewal.MOST_KEYS, this::fill);
        this.cached = cached;
        this.tokens = tokens;
        this.limiter = limiter;
        this.clock = clock;
    }

    public Uni<Checked> check(KeyRef key, boolean counted) {
        return cachedOr(key, counted, () -> afterFill(key, counted))
                .onFailure(RedisLink.Away.class)
                .recoverWithUni(() -> tokens.decide(key).chain(decision -> count(decision, counted)));
    }

    /**
     * A fill that was already under way may have read the key before a revocation that this request must see. So its
     * answer is not used: Redis is asked again, where the fence has had its say. Any later fill began after we arrived.
     */
    private Uni<Checked> afterFill(KeyRef key, boolean counted) {
        return fills.get(key, () -> misses.ask(key))
                .chain(() -> cachedOr(
                        key, counted, () -> tokens.decideAndCache(key).chain(decision -> count(decision, counted))));
    }

    /** If Redis refuses the decisions, each request finds none there, and asks for its own. */
    private Uni<List<KeyRef>> fill(List<KeyRef> keys) {
        return tokens.renew(new Renewal(keys))
                .onFailure(failure -> failure instanceof ApiException refusal
                        && refusal.sentence().equals(REDIS_REFUSED))
                .recoverWithNull()
                .replaceWith(keys);
    }

    private Uni<Checked> cachedOr(KeyRef key, boolean counted, Supplier<Uni<Checked>> onMiss) {
        return cached.check(key, counted)
                .chain(hit -> hit.isPresent() ? Uni.createFrom().item(hit.get()) : onMiss.get());
    }

    private Uni<Checked> count(Decision decision, boolean counted) {
        if (!counted || !decision.admitsAt(clock.instant())) {
            return Uni.createFrom().item(new Checked(decision, null));
        }
        return limiter.count(RedisKeys.requests(decision.key().appId()), decision.rateLimit())
                .map(allowance -> new Checked(decision, allowance));
    }
}
