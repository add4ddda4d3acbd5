package io.gatehouse.gateway.keycheck;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.RedisKeys;
import io.gatehouse.common.stores.RedisLink;
import io.gatehouse.common.stores.RedisScript;
import io.gatehouse.gateway.keycheck.KeyCheck.Checked;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Response;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Reads keys' decisions from Redis and counts their requests, with one script for as many checks as are waiting. */
@Singleton
class CachedDecisions {
    private static final RedisScript CHECK = RedisScript.load("window", "check");
    private static final int VALUES_PER_CHECK = 4;

    /** Redis does nothing else while a script runs. This many checks take it under a millisecond. */
    private static final int LARGEST_BATCH = 100;

    private final RedisLink redis;
    private final Renewals renewals;
    private final Codec codec;
    private final Batches<Check, Optional<Found>> batches;

    /** Only saves parsing: Redis is asked on every request, and its text must be the same. */
    private final Cache<KeyRef, Parsed> parsed =
            Caffeine.newBuilder().maximumSize(5_000).executor(Runnable::run).build();

    private record Check(KeyRef key, boolean counted) {}

    private record Found(String entry, long expiresInMs, long used, long resetsInMs) {}

    private record Parsed(String entry, Decision decision) {}

    CachedDecisions(
            RedisLink redis,
            Renewals renewals,
            Codec codec,
            Vertx vertx,
            @ConfigProperty(name = "quarkus.redis.client-type", defaultValue = "standalone") String type) {
        this.redis = redis;
        this.renewals = renewals;
        this.codec = codec;
        // On a cluster, a script must stay within one app's slot.
        this.batches = new Batches<>(vertx, type.equalsIgnoreCase("cluster") ? 1 : LARGEST_BATCH, this::checkAll);
    }

    /** Empty on a miss. Fails with {@link RedisLink.Away}. */
    Uni<Optional<Checked>> check(KeyRef key, boolean counted) {
        // Read for each caller, so that an entry which cannot be read fails no one else's check.
        return batches.ask(new Check(key, counted)).map(reply -> reply.map(found -> read(key, found)));
    }

    private Uni<List<Optional<Found>>> checkAll(List<Check> checks) {
        List<String> keys = new ArrayList<>(2 * checks.size());
        List<Object> arguments = new ArrayList<>(2 * checks.size());
        for (Check check : checks) {
            keys.add(RedisKeys.decisions(check.key().appId()));
            keys.add(RedisKeys.requests(check.key().appId()));
            arguments.add(check.key().keyId());
            arguments.add(check.counted());
        }
        return redis.send(CHECK.call(keys, arguments.toArray()))
                .map(reply -> IntStream.range(0, checks.size())
                        .mapToObj(i -> foundIn(reply, i * VALUES_PER_CHECK))
                        .toList());
    }

    private static Optional<Found> foundIn(Response reply, int at) {
        return Optional.ofNullable(reply.get(at))
                .map(entry -> new Found(
                        entry.toString(),
                        reply.get(at + 1).toLong(),
                        reply.get(at + 2).toLong(),
                        reply.get(at + 3).toLong()));
    }

    private Checked read(KeyRef key, Found found) {
        renewals.consider(key, found.expiresInMs());
        Decision decision = parse(key, found.entry());
        return new Checked(
                decision,
                found.used() == 0 ? null : new Allowance(decision.rateLimit(), found.used(), found.resetsInMs()));
    }

    private Decision parse(KeyRef key, String entry) {
        Parsed known = parsed.getIfPresent(key);
        if (known == null || !known.entry().equals(entry)) {
            known = new Parsed(entry, codec.read(entry.substring(entry.indexOf('{')), Decision.class));
            parsed.put(key, known);
        }
        return known.decision();
    }
}
