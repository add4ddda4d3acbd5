package io.gatehouse.gateway.keycheck;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gatehouse.common.async.Memo;
import io.gatehouse.common.json.Codec;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.RedisKeys;
import io.gatehouse.common.redis.Script;
import io.gatehouse.gateway.limits.Allowance;
import io.gatehouse.gateway.limits.RedisPipeline;
import io.gatehouse.gateway.limits.Windows;
import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Response;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The hottest path: one Redis call gives a key's decision and counts the request. */
@Singleton
public class KeyCheck {

    private static final Script CHECK = Script.load("check");

    private final RedisPipeline redis;
    private final TokenService tokens;
    private final Windows windows;
    private final Codec codec;
    private final Clock clock;
    private final Memo<KeyRef, Decision> fills = new Memo<>(100_000, decision -> Duration.ZERO);

    /** Only saves parsing: Redis is asked on every request. */
    private final Cache<String, Decision> parsed =
            Caffeine.newBuilder().maximumSize(5_000).executor(Runnable::run).build();

    /** Has no allowance where the request was not counted. */
    public record Checked(Decision decision, @Nullable Allowance allowance) {}

    KeyCheck(RedisPipeline redis, TokenService tokens, Windows windows, Codec codec, Clock clock) {
        this.redis = redis;
        this.tokens = tokens;
        this.windows = windows;
        this.codec = codec;
        this.clock = clock;
    }

    public Uni<Checked> check(KeyRef key, boolean counted) {
        return cached(key, counted)
                .onItem()
                .ifNull()
                .switchTo(() -> afterFill(key, counted))
                .onFailure(RedisPipeline.Away.class)
                .recoverWithUni(() -> tokens.decide(key).chain(decision -> count(decision, counted)));
    }

    /**
     * A fill that was already under way may have read the key before a revocation that this request must see. So its
     * answer is not used: Redis is asked again, where the fence has had its say. Any later fill began after we arrived.
     */
    private Uni<Checked> afterFill(KeyRef key, boolean counted) {
        return fill(key)
                .chain(() -> cached(key, counted))
                .onItem()
                .ifNull()
                .switchTo(() -> tokens.decideAndCache(key).chain(decision -> count(decision, counted)));
    }

    private Uni<Decision> fill(KeyRef key) {
        return fills.get(key, () -> tokens.decideAndCache(key));
    }

    /** Null on a miss. */
    private Uni<Checked> cached(KeyRef key, boolean counted) {
        List<String> keys = List.of(RedisKeys.decisions(key.appId()), RedisKeys.requests(key.appId()));
        return redis.send(CHECK.call(keys, key.keyId(), counted ? 1 : 0))
                .onItem()
                .ifNotNull()
                .transform(this::read);
    }

    private Checked read(Response reply) {
        Decision decision = parsed.get(reply.get(0).toString(), json -> codec.read(json, Decision.class));
        return new Checked(
                decision,
                reply.size() == 1
                        ? null
                        : new Allowance(
                                decision.rateLimit(),
                                reply.get(1).toLong(),
                                reply.get(2).toLong()));
    }

    private Uni<Checked> count(Decision decision, boolean counted) {
        if (!counted || !decision.admitsAt(clock.instant())) {
            return Uni.createFrom().item(new Checked(decision, null));
        }
        return windows.count(RedisKeys.requests(decision.key().appId()), decision.rateLimit())
                .map(allowance -> new Checked(decision, allowance));
    }
}
