package io.gatehouse.token.cache;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.RedisKeys;
import io.gatehouse.common.keys.Renewal;
import io.gatehouse.common.stores.RedisLink;
import io.gatehouse.common.stores.RedisScript;
import io.gatehouse.token.apps.AppCopy;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Request;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The writing side of the decisions that gateways read from Redis. */
@Startup
@Singleton
public class DecisionCache {

    /** Also the longest that a revocation can go unnoticed if Redis forgets it in a failover. */
    public static final Duration LIFETIME = Duration.ofSeconds(30);

    /** Far longer than any fill can be under way. */
    private static final Duration FENCE_LIFETIME = Duration.ofMinutes(10);

    private static final RedisScript FILL = RedisScript.load("fill");
    private static final RedisScript FENCE = RedisScript.load("fence");

    private final RedisLink redis;
    private final Codec codec;
    private final Clock clock;
    private final boolean isCluster;

    DecisionCache(
            RedisLink redis,
            Codec codec,
            Clock clock,
            @ConfigProperty(name = "quarkus.redis.client-type", defaultValue = "standalone") String type) {
        this.isCluster = type.equalsIgnoreCase("cluster");
        this.redis = redis;
        this.codec = codec;
        this.clock = clock;
    }

    /** Caches each decision, unless a newer version has been fenced since it was read. Its life counts from then. */
    public Uni<Void> fill(List<Decision> decisions, Instant readAt) {
        // On a cluster, a script must stay within one app's slot.
        return Multi.createFrom()
                .iterable(decisions)
                .group()
                .intoLists()
                .of(isCluster ? 1 : Renewal.MOST_KEYS)
                .onItem()
                .transformToUniAndMerge(some -> send(filling(some, readAt)))
                .collect()
                .last();
    }

    /** Drops the app's cached decisions, and from then on refuses any below this version. */
    public Uni<Void> fence(AppId app, long version) {
        return send(FENCE.call(keysOf(app), version, FENCE_LIFETIME.toMillis()));
    }

    /** The fence for a change that has committed, whose caller must know if it does not yet hold everywhere. */
    public Uni<Void> enforce(AppCopy app) {
        return fence(app.id(), app.version()).onFailure().transform(failure -> ApiException.notYetEnforced());
    }

    /** The fence for a change whose caller cannot, or need not, repeat it. */
    public Uni<Void> enforceIfPossible(AppCopy app) {
        return enforce(app).onFailure().recoverWithNull();
    }

    private Request filling(List<Decision> decisions, Instant readAt) {
        Instant now = clock.instant();
        List<String> keys = new ArrayList<>();
        List<Object> arguments = new ArrayList<>(List.of(Renewal.DUE_WITHIN.toMillis()));
        for (Decision decision : decisions) {
            Instant end = readAt.plus(LIFETIME);
            if (decision.admitsAt(now) && !decision.admitsAt(end)) {
                end = requireNonNull(decision.validUntil());
            }
            // A dead key must not be able to use up its app's allowance.
            int maxRequests = decision.admitsAt(now) ? decision.rateLimit().maxRequests() : 0;
            keys.addAll(keysOf(decision.key().appId()));
            Collections.addAll(
                    arguments,
                    decision.version(),
                    Duration.between(now, end).toMillis(),
                    end.toEpochMilli(),
                    decision.key().keyId(),
                    maxRequests + " " + decision.rateLimit().windowMs() + " " + codec.text(decision));
        }
        return FILL.call(keys, arguments.toArray());
    }

    private Uni<Void> send(Request request) {
        return redis.send(request).replaceWithVoid().onFailure().transform(away -> ApiException.unavailable("Redis"));
    }

    private static List<String> keysOf(AppId app) {
        return List.of(RedisKeys.decisions(app), RedisKeys.fence(app));
    }
}
