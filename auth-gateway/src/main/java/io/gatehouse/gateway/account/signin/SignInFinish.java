package io.gatehouse.gateway.account.signin;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.account.atproto.Authorization;
import io.gatehouse.gateway.account.atproto.CodeExchange;
import io.gatehouse.gateway.account.atproto.PdsGrants;
import io.gatehouse.gateway.account.sessions.BrowserSessions;
import io.gatehouse.gateway.account.users.Users;
import io.gatehouse.gateway.authorize.AuthorizeFlow;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;

/** From the callback to a session. */
@Singleton
class SignInFinish {
    private static final String DENIED = "/?error=access_denied";

    private final PendingSignIns pending;
    private final CodeExchange exchange;
    private final PdsGrants grants;
    private final Users users;
    private final BrowserSessions sessions;
    private final SignInSteps steps;
    private final AuthorizeFlow waitingApps;

    SignInFinish(
            PendingSignIns pending,
            CodeExchange exchange,
            PdsGrants grants,
            Users users,
            BrowserSessions sessions,
            SignInSteps steps,
            AuthorizeFlow waitingApps) {
        this.pending = pending;
        this.exchange = exchange;
        this.grants = grants;
        this.users = users;
        this.sessions = sessions;
        this.steps = steps;
        this.waitingApps = waitingApps;
    }

    /** Returns where to send the browser. */
    Uni<String> finish(HttpServerRequest browser, Callback callback) {
        Secret state = new Secret(requireNonNullElse(callback.state(), ""));
        return pending.take(browser, state)
                .invoke(taken ->
                        callback.requireIssuer(taken.authorization().server().issuer()))
                .chain(taken -> callback.denied()
                        ? waitingApps.abandon(taken.returnTo().value()).map(back -> back.orElse(DENIED))
                        : signIn(browser, taken.authorization(), callback.requireCode())
                                .replaceWith(taken.returnTo().value()))
                .invoke(() -> steps.counted("callback", state, callback.denied() ? "access_denied" : "success"))
                .onFailure()
                .invoke(failure -> steps.counted("callback", state, failure));
    }

    private Uni<Void> signIn(HttpServerRequest browser, Authorization authorization, String code) {
        return steps.logged("token", authorization.state(), exchange.redeem(authorization, code))
                .chain(verified -> steps.logged(
                                "session",
                                authorization.state(),
                                users.record(verified.account())
                                        .chain(() -> sessions.signIn(browser, verified.grant())))
                        .onFailure()
                        .call(() -> grants.revoke(verified.grant())));
    }
}
