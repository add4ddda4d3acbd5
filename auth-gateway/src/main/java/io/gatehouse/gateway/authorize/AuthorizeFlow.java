package io.gatehouse.gateway.authorize;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.oauth.SignInTrail;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.access.SessionCookies;
import io.gatehouse.gateway.access.SignedIn;
import io.gatehouse.gateway.authorize.PendingRequests.Pending;
import io.gatehouse.gateway.clients.RegisteredClients;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Decides the next step of an authorization request. It fails only where the user must not be sent back to the app. */
@Singleton
public class AuthorizeFlow {
    private final RegisteredClients clients;
    private final SessionCookies sessions;
    private final Codes codes;
    private final PendingRequests requests;
    private final Catalog catalog;
    private final String issuer;

    private record Visit(Parameters parameters, ClientRedirect back, Instant began) {}

    AuthorizeFlow(
            RegisteredClients clients,
            SessionCookies sessions,
            Codes codes,
            PendingRequests requests,
            Catalog catalog,
            @ConfigProperty(name = "gatehouse.public-url") String issuer) {
        this.clients = clients;
        this.sessions = sessions;
        this.codes = codes;
        this.requests = requests;
        this.catalog = catalog;
        this.issuer = issuer;
    }

    /** The name is that of the step in the log. */
    public Uni<Step> next(String name, Pending pending, HttpServerRequest browser) {
        return open(name, pending)
                .chain(visit -> sessions.find(browser)
                        .chain(user -> user.isPresent()
                                ? forUser(visit, user.get(), /* allowed= */ false)
                                : forGuest(visit, browser))
                        .invoke(step -> log(name, visit, outcomeOf(step)))
                        .onFailure()
                        .recoverWithItem(failure -> refuse(name, visit, failure)));
    }

    /** An outage leaves the user on the page, to try again. */
    public Uni<Step> allow(Pending pending, HttpServerRequest browser) {
        return signedIn(browser)
                .chain(user -> open("consent", pending)
                        .chain(visit -> Uni.createFrom()
                                .deferred(() -> forUser(visit, user, /* allowed= */ true))
                                .invoke(step -> log("consent", visit, outcomeOf(step)))
                                .onFailure(failure -> Failures.explain(failure).status() < 500)
                                .recoverWithItem(failure -> refuse("consent", visit, failure))
                                .onFailure()
                                .invoke(failure -> log(
                                        "consent",
                                        visit,
                                        Failures.explain(failure).code()))));
    }

    public Uni<Step> deny(Pending pending, HttpServerRequest browser) {
        return signedIn(browser).chain(() -> denied("consent", pending));
    }

    /** For a user who said no at their own server. Gives the way back to the app, if the page was that of a request. */
    public Uni<Optional<String>> abandon(String page) {
        if (!page.startsWith(PendingRequests.PAGES)) {
            return Uni.createFrom().item(Optional.empty());
        }
        String id = page.substring(PendingRequests.PAGES.length());
        return requests.get(id)
                .chain(pending -> denied("sign_in", pending))
                .call(() -> requests.forget(id))
                .map(back -> Optional.of(back.url()));
    }

    private Uni<Step.Return> denied(String name, Pending pending) {
        return open(name, pending).map(visit -> refuse(name, visit, accessDenied()));
    }

    private Uni<Visit> open(String name, Pending pending) {
        Parameters parameters = Parameters.parse(pending.query());
        return Uni.createFrom()
                .deferred(() -> clients.find(parameters.require("client_id")))
                .map(found ->
                        found.orElseThrow(() -> ApiException.invalid("client_id", "names no app of this platform")))
                .map(client -> new Visit(parameters, ClientRedirect.of(client, parameters, issuer), pending.began()))
                .onFailure()
                .invoke(failure -> SignInTrail.OAUTH.log(
                        name, SignInTrail.hashOf(parameters.first("state").orElse(null)), null, failure));
    }

    /**
     * A browser signs in before it is sent anywhere, even with an error, or a bad request would make this site an open
     * redirector (RFC 9700, section 4.11.2). A program gets its error at once.
     */
    private Uni<Step> forGuest(Visit visit, HttpServerRequest browser) {
        boolean silent = visit.parameters().first("prompt").equals(Optional.of("none"));
        CodeRequest request;
        try {
            request = read(visit);
        } catch (ApiException refusal) {
            // Nobody has looked at a draft, and anyone can make one.
            boolean trusted = visit.back().client().status() != AppStatus.DRAFT;
            if ((silent && trusted) || !"document".equals(browser.getHeader("Sec-Fetch-Dest"))) {
                throw refusal;
            }
            return signIn(visit, /* again= */ false);
        }
        return signInOrRefuse(visit, request);
    }

    private Uni<Step> forUser(Visit visit, SignedIn user, boolean allowed) {
        CodeRequest request = read(visit);
        if (!request.isSatisfiedBy(user, visit.began())) {
            return signInOrRefuse(visit, request);
        }
        if (!request.isFor(user)) {
            throw ApiException.badRequest("login_required", "Another user signed in than the one in id_token_hint.");
        }
        ClientRedirect back = visit.back();
        if (allowed) {
            return codes.granting(back, request, user)
                    .map(code -> new Step.Return(back.with(code.orElseThrow(AuthorizeFlow::accessDenied))));
        }
        // Anyone can play a public client, so an earlier answer to it says nothing (RFC 6749, section 10.2).
        Uni<Optional<Secret>> unasked = back.client().publicClient() || request.insistsOnConsent()
                ? Uni.createFrom().item(Optional.empty())
                : codes.ifGranted(back, request, user);
        return unasked.map(code -> code.isPresent() ? new Step.Return(back.with(code.get())) : consent(back, request));
    }

    private static Step consent(ClientRedirect back, CodeRequest request) {
        if (request.isSilent()) {
            throw ApiException.badRequest("consent_required", "The user must be asked, and prompt is none.");
        }
        return new Step.Consent(back.client().appId(), request.rights(), back.uri());
    }

    private static Uni<Step> signInOrRefuse(Visit visit, CodeRequest request) {
        if (request.isSilent()) {
            throw ApiException.badRequest("login_required", "The user must sign in, and prompt is none.");
        }
        return signIn(visit, request.insistsOnPassword());
    }

    private static Uni<Step> signIn(Visit visit, boolean again) {
        return Uni.createFrom()
                .item(new Step.SignIn(
                        visit.back().client().name(),
                        visit.parameters().first("login_hint").orElse(null),
                        again));
    }

    private CodeRequest read(Visit visit) {
        return CodeRequest.read(visit.parameters(), visit.back().client(), catalog);
    }

    private Uni<SignedIn> signedIn(HttpServerRequest browser) {
        return sessions.authenticate(browser)
                .map(found ->
                        found.orElseThrow(() -> ApiException.unauthorized("not_signed_in", "Sign in to answer.")));
    }

    private static Step.Return refuse(String name, Visit visit, Throwable failure) {
        ApiException refusal = Failures.explain(failure);
        if (refusal.status() == 500) {
            Log.error("An authorization request failed", failure);
        }
        log(name, visit, refusal.code());
        return new Step.Return(visit.back().with(refusal));
    }

    private static String outcomeOf(Step step) {
        if (step instanceof Step.Return) {
            return "code_issued";
        }
        return step instanceof Step.SignIn ? "sign_in_needed" : "consent_needed";
    }

    private static void log(String name, Visit visit, String outcome) {
        SignInTrail.OAUTH.log(
                name, visit.back().stateHash(), visit.back().client().appId(), outcome);
    }

    private static ApiException accessDenied() {
        return ApiException.forbidden("access_denied", "The user has denied the request.");
    }
}
