package io.gatehouse.gateway.account.sessions;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.RedisScript;
import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A Redis hash per user, from the hash of each {@code sid} to its encrypted session. Some may have expired. */
@Singleton
class SessionStore {
    private static final RedisScript ADD = RedisScript.load("session-add");
    private static final RedisScript REPLACE = RedisScript.load("session-replace");
    private static final RedisScript TAKE = RedisScript.load("session-take");

    private final EncryptedRedis encrypted;

    SessionStore(EncryptedRedis encrypted) {
        this.encrypted = encrypted;
    }

    Uni<Optional<Session>> find(UserId user, String sidHash) {
        return encrypted
                .send(Request.cmd(Command.HGET).arg(key(user)).arg(sidHash))
                .map(stored -> stored.flatMap(value -> open(value, user, sidHash)));
    }

    /** Newest first. */
    Uni<List<Session>> all(UserId user) {
        return encrypted
                .send(Request.cmd(Command.HGETALL).arg(key(user)))
                .map(reply -> reply.stream()
                        .flatMap(hash -> hash.getKeys().stream()
                                .flatMap(sidHash -> open(hash.get(sidHash), user, sidHash).stream()))
                        .sorted(Comparator.comparing(Session::id).reversed())
                        .toList());
    }

    Uni<Void> add(Session session) {
        long lifetime =
                Duration.between(session.createdAt(), session.expiresAt()).toMillis();
        return encrypted
                .send(ADD.call(List.of(key(session.user())), session.sidHash(), seal(session), lifetime))
                .replaceWithVoid();
    }

    /** False if the session has ended. */
    Uni<Boolean> replace(Session session) {
        return encrypted.changes(REPLACE.call(List.of(key(session.user())), session.sidHash(), seal(session)));
    }

    /** Removes the session and returns it as it was last saved. Empty if another caller was first. */
    Uni<Optional<Session>> take(Session session) {
        return encrypted
                .send(TAKE.call(List.of(key(session.user())), session.sidHash()))
                .map(stored -> stored.flatMap(value -> open(value, session.user(), session.sidHash())));
    }

    private String seal(Session session) {
        return encrypted.seal(session, key(session.user()) + session.sidHash());
    }

    private Optional<Session> open(Response sealed, UserId user, String sidHash) {
        return encrypted.open(sealed, key(user) + sidHash, Session.class);
    }

    private static String key(UserId user) {
        return "gatehouse:sessions:{" + user + "}";
    }
}
