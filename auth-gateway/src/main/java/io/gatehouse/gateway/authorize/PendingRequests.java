package io.gatehouse.gateway.authorize;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.account.sessions.EncryptedRedis;
import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;

/** Authorization requests that wait for their user, on any replica. Each is checked anew whenever it is read. */
@Singleton
public class PendingRequests {
    public static final String PAGES = "/consent/authorize/";

    private static final Duration LIFETIME = Duration.ofMinutes(30);

    private final EncryptedRedis encrypted;

    /** The query is as the app sent it. */
    public record Pending(String query, Instant began) {}

    PendingRequests(EncryptedRedis encrypted) {
        this.encrypted = encrypted;
    }

    /** Gives the path of the request's page. */
    Uni<String> remember(Pending pending) {
        String id = Secret.randomHex(16);
        return encrypted
                .send(Request.cmd(Command.SET)
                        .arg(key(id))
                        .arg(encrypted.seal(pending, key(id)))
                        .arg("PX")
                        .arg(LIFETIME.toMillis()))
                .replaceWith(PAGES + id);
    }

    public Uni<Pending> get(String id) {
        return encrypted
                .send(Request.cmd(Command.GET).arg(key(id)))
                .map(
                        stored -> stored.flatMap(value -> encrypted.open(value, key(id), Pending.class))
                                .orElseThrow(
                                        () -> ApiException.notFound(
                                                "authorization_request_not_found",
                                                "This request was answered already, or has expired. Go back to the app and connect again.")));
    }

    public Uni<Boolean> forget(String id) {
        return encrypted.changes(Request.cmd(Command.DEL).arg(key(id)));
    }

    private static String key(String id) {
        return "gatehouse:authorize:" + new Secret(id).sha256();
    }
}
