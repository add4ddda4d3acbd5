package io.gatehouse.gateway.access;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.access.Access.Term;
import io.gatehouse.gateway.access.Access.Who;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Finds out who a request is from, and admits or refuses it. */
@Singleton
public class AccessControl {

    private static final Uni<Visitor> GUEST = Uni.createFrom().item(new Visitor.Guest());

    private final AppGate apps;
    private final SessionCookies sessions;
    private final AuthLimit authLimit;
    private final AuthFailures failures;
    private final OperatorGate operators;
    private final VisitorLimits limits;

    AccessControl(
            AppGate apps,
            SessionCookies sessions,
            AuthLimit authLimit,
            AuthFailures failures,
            OperatorGate operators,
            VisitorLimits limits) {
        this.apps = apps;
        this.sessions = sessions;
        this.authLimit = authLimit;
        this.failures = failures;
        this.operators = operators;
        this.limits = limits;
    }

    public Uni<Visitor> admit(AccessRequest attempt) {
        Access access = attempt.access();
        Optional<Secret> operator = Credentials.ofOperator(attempt.request());
        if (operator.isPresent() && access.admits(Who.OPERATOR)) {
            return operators.admit(attempt.request(), operator.get());
        }
        Optional<Secret> app = Credentials.ofApp(attempt.request());
        if (access.refusesNobody()) {
            return openly(attempt, app).call(visitor -> count(attempt, visitor));
        }
        if (app.isPresent()) {
            return apps.admit(attempt, app.get());
        }
        Uni<Visitor> person = bySession(attempt).map(found -> found.orElseThrow(() -> failures.noCredential(attempt)));
        return person.onFailure(failure ->
                        access.admits(Who.GUEST) && failure instanceof ApiException refusal && refusal.status() == 401)
                .recoverWithUni(GUEST)
                .call(visitor -> count(attempt, visitor));
    }

    /** On a route that anyone may use, a credential that does not hold leaves its bearer a guest. */
    private Uni<Visitor> openly(AccessRequest attempt, Optional<Secret> app) {
        Uni<Visitor> known = app.isPresent()
                ? (attempt.access().admits(Who.APP) ? apps.admit(attempt, app.get()) : GUEST)
                : bySession(attempt).map(found -> found.orElseGet(Visitor.Guest::new));
        return known.onFailure(failure -> failure instanceof ApiException refusal && refusal.status() <= 404)
                .recoverWithUni(GUEST.invoke(() -> PresentedKey.forget(attempt.request())));
    }

    /** An app has been counted by its key check. */
    private Uni<Void> count(AccessRequest attempt, Visitor visitor) {
        HttpServerRequest request = attempt.request();
        if (attempt.access().has(Term.UNLIMITED) || visitor instanceof Visitor.App) {
            return Uni.createFrom().voidItem();
        }
        if (visitor instanceof Visitor.User user) {
            return limits.countUser(request, user.session().id());
        }
        if (visitor instanceof Visitor.Operator operator) {
            return limits.countUser(request, requireNonNull(operator.session()).id());
        }
        return attempt.access().has(Term.GUESTS_LIMITED) ? authLimit.count(request) : limits.countGuest(request);
    }

    private Uni<Optional<Visitor>> bySession(AccessRequest attempt) {
        Access access = attempt.access();
        if (access.has(Term.NO_COOKIES) || !(access.admits(Who.USER) || access.admits(Who.OPERATOR))) {
            return Uni.createFrom().item(Optional.empty());
        }
        return sessions.authenticate(attempt.request()).map(session -> session.map(user -> personIn(user, access)));
    }

    private static Visitor personIn(SignedIn session, Access access) {
        if (session.operator() && access.admits(Who.OPERATOR)) {
            return new Visitor.Operator(session);
        }
        if (!access.admits(Who.USER)) {
            throw ApiException.forbidden(
                    "forbidden",
                    access.admits(Who.APP) ? "This route is for apps, not for users." : "This route is for operators.");
        }
        return new Visitor.User(session);
    }
}
