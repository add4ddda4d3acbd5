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
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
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

    /** Only saves parsing: Redis is asked on every request, and its text must be the same. */
    private final Cache<UUID, Parsed> parsed =
            Caffeine.newBuilder().maximumSize(5_000).executor(Runnable::run).build();

    private record Parsed(String json, Decision decision) {}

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
                .map(reply -> reply == null ? null : read(key, reply.toString()));
    }

    private Checked read(KeyRef key, String reply) {
        int first = reply.indexOf(' ');
        int second = reply.indexOf(' ', first + 1);
        long used = Long.parseLong(reply, 0, first, 10);
        long resetsInMs = Long.parseLong(reply, first + 1, second, 10);
        Decision decision = parse(key, reply.substring(second + 1));
        return new Checked(decision, used == 0 ? null : new Allowance(decision.rateLimit(), used, resetsInMs));
    }

    private Decision parse(KeyRef key, String json) {
        Parsed known = parsed.getIfPresent(key.keyId());
        if (known == null || !known.json().equals(json)) {
            known = new Parsed(json, codec.read(json, Decision.class));
            parsed.put(key.keyId(), known);
        }
        return known.decision();
    }

    private Uni<Checked> count(Decision decision, boolean counted) {
        if (!counted || !decision.admitsAt(clock.instant())) {
            return Uni.createFrom().item(new Checked(decision, null));
        }
        return windows.count(RedisKeys.requests(decision.key().appId()), decision.rateLimit())
                .map(allowance -> new Checked(decision, allowance));
    }
}
