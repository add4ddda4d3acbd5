package io.gatehouse.gateway.account.sessions;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.async.Detached;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.KeyRing;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.stores.RedisLink;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/** Redis as sign-in uses it: values are encrypted, and any fault is a 503. */
@Singleton
public class EncryptedRedis {
    private static final Duration DEADLINE = Duration.ofSeconds(3);
    private static final Set<Command> READS = Set.of(Command.GET, Command.HGET, Command.HGETALL);

    private final RedisLink link;
    private final KeyRing keyRing;
    private final Codec codec;

    EncryptedRedis(RedisLink link, KeyRing keyRing, Codec codec) {

        this.link = link;
        this.keyRing = keyRing;
        this.codec = codec;
    }

    /** Empty for a nil reply. A write is tried even on a silent Redis, since it may hold a token that exists nowhere else. */
    public Uni<Optional<Response>> send(Request request) {
        if (link.isAway() && READS.contains(request.command())) {
            return Uni.createFrom().failure(ApiException.unavailable("Redis"));
        }
        Uni<Response> reply = Uni.createFrom().deferred(() -> UniHelper.toUni(link.attempt(request)));
        return Detached.await(reply.map(Optional::ofNullable), DEADLINE)
                .onFailure()
                .transform(failure -> {
                    Log.warnf("Redis failed a call for a session: %s", failure);
                    return ApiException.unavailable("Redis");
                });
    }

    /** Whether the command answered with a positive number. */
    public Uni<Boolean> changes(Request request) {
        return send(request)
                .map(reply -> reply.filter(count -> count.toLong() > 0).isPresent());
    }

    /** The place is where the value will be kept. A copy put anywhere else does not open. */
    public String seal(Object value, String place) {
        return keyRing.seal(new Secret(codec.text(value)), place);
    }

    /** Empty for a value whose key has left the ring, which is as good as gone. */
    public <T> Optional<T> open(Response sealed, String place, Class<T> type) {
        try {
            return Optional.of(codec.read(keyRing.open(sealed.toString(), place).reveal(), type));
        } catch (IllegalStateException unreadable) {
            Log.warnf("A stored %s is ignored: %s", type.getSimpleName(), unreadable.getMessage());
            return Optional.empty();
        }
    }
}
