package io.gatehouse.gateway.account.signin;

import io.gatehouse.gateway.access.AuthLimit;
import io.gatehouse.gateway.account.atproto.AuthorizationRequests;
import io.gatehouse.gateway.account.atproto.SignInPaths;
import io.gatehouse.gateway.account.identity.Identifier;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.function.Supplier;

/** From what a user typed to the page of their authorization server. */
@Singleton
class SignInStart {
    private final CrossSite crossSite;
    private final AuthLimit limit;
    private final AuthorizationRequests requests;
    private final PendingSignIns pending;
    private final SignInSteps steps;

    SignInStart(
            CrossSite crossSite,
            AuthLimit limit,
            AuthorizationRequests requests,
            PendingSignIns pending,
            SignInSteps steps) {
        this.crossSite = crossSite;
        this.limit = limit;
        this.requests = requests;
        this.pending = pending;
        this.steps = steps;
    }

    record Wish(Identifier account, LocalPath returnTo, boolean again) {}

    /** Returns where to send the browser. The wish is read only once the request has been admitted. */
    Uni<String> begin(HttpServerRequest browser, SignInPaths paths, Supplier<Wish> wish) {
        return Uni.createFrom()
                .voidItem()
                // Before the count, or another site could use up a visitor's allowance.
                .invoke(() -> crossSite.refuse(browser))
                .chain(() -> limit.count(browser))
                .map(admitted -> wish.get())
                .chain(wanted -> requests.push(wanted.account(), paths, wanted.again())
                        .call(pushed -> pending.remember(browser, pushed.authorization(), wanted.returnTo())))
                .invoke(pushed -> steps.counted("start", pushed.authorization().state(), "success"))
                .map(AuthorizationRequests.Pushed::redirectUrl)
                .onFailure()
                .invoke(failure -> steps.counted("start", null, failure));
    }
}
