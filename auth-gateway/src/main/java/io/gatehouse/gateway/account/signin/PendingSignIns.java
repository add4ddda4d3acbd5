package io.gatehouse.gateway.account.signin;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.account.atproto.Authorization;
import io.gatehouse.gateway.account.sessions.Cookies;
import io.gatehouse.gateway.account.sessions.EncryptedRedis;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Sign-ins that wait for their callback. Each can be taken once, by the browser that began it, on any replica. */
@Singleton
class PendingSignIns {
    private static final Duration LIFETIME = Duration.ofMinutes(15);

    private final EncryptedRedis encrypted;
    private final Cookies cookies;
    private final String publicUrl;

    record Pending(Authorization authorization, LocalPath returnTo, Secret browserKey) {}

    PendingSignIns(
            EncryptedRedis encrypted,
            Cookies cookies,
            @ConfigProperty(name = "gatehouse.public-url") String publicUrl) {
        this.encrypted = encrypted;
        this.cookies = cookies;
        this.publicUrl = publicUrl;
    }

    Uni<Void> remember(HttpServerRequest browser, Authorization authorization, LocalPath returnTo) {
        Secret state = authorization.state();
        Pending pending = new Pending(authorization, returnTo, new Secret(Secret.randomHex(32)));
        return encrypted
                .send(Request.cmd(Command.SET)
                        .arg(key(state))
                        .arg(encrypted.seal(pending, key(state)))
                        .arg("PX")
                        .arg(LIFETIME.toMillis()))
                .invoke(() -> cookies.set(browser, cookieName(state), pending.browserKey(), LIFETIME))
                .replaceWithVoid();
    }

    /** Another browser leaves it in place, so that seeing a callback's URL is not enough to spoil the sign-in. */
    Uni<Pending> take(HttpServerRequest browser, Secret state) {
        return encrypted
                .send(Request.cmd(Command.GET).arg(key(state)))
                .map(stored -> stored.flatMap(value -> encrypted.open(value, key(state), Pending.class))
                        .orElseThrow(PendingSignIns::unknownState))
                .invoke(pending -> requireSameBrowser(browser, state, pending))
                .call(() -> consume(state))
                .invoke(() -> cookies.clear(browser, cookieName(state)));
    }

    private void requireSameBrowser(HttpServerRequest browser, Secret state, Pending pending) {
        if (!pending.browserKey()
                .matches(cookies.read(browser, cookieName(state)).orElse(""))) {
            throw ApiException.badRequest(
                    "wrong_browser",
                    "This sign-in began in another browser, or its cookie was lost. Start again at " + publicUrl + ".");
        }
    }

    /** Of two callbacks at once only one goes on, since a server revokes the tokens of a code that it sees twice. */
    private Uni<Boolean> consume(Secret state) {
        return encrypted.changes(Request.cmd(Command.DEL).arg(key(state))).invoke(first -> {
            if (!first) {
                throw unknownState();
            }
        });
    }

    /** One cookie per sign-in, so that two tabs do not get in each other's way. */
    private String cookieName(Secret state) {
        return cookies.hostLocked("signin-" + state.sha256().substring(0, 12));
    }

    private static String key(Secret state) {
        return "gatehouse:signin:" + state.sha256();
    }

    private static ApiException unknownState() {
        return ApiException.badRequest(
                "invalid_state", "The state of this sign-in is unknown, has expired or was already used. Start again.");
    }
}
