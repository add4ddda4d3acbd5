package io.gatehouse.gateway.idempotency;

import io.gatehouse.common.async.Detached;
import io.gatehouse.common.calls.ServiceHttp.Answer;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.http.ClientAddresses;
import io.gatehouse.gateway.routing.Route;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Carries out a write once, on whichever gateway it comes to first, and gives its answer to each repeat. */
@Singleton
public class Idempotency {

    public static final String REPLAYED_HEADER = "Idempotent-Replayed";

    /** An answer does not wait longer than this to be stored, since it may hold a key that exists nowhere else. */
    private static final Duration PATIENCE_WITH_STORE = Duration.ofSeconds(3);

    private final AnswerStore store;
    private final ClientAddresses addresses;
    private final Vertx vertx;

    Idempotency(AnswerStore store, ClientAddresses addresses, Vertx vertx) {
        this.store = store;
        this.addresses = addresses;
        this.vertx = vertx;
    }

    /** An app is another caller for each user that it acts for. */
    public Uni<Answer> once(IdempotencyKey key, Route.Call call, @Nullable UserId actingFor, Write write) {
        HttpServerRequest http = call.request();
        String caller = callerOf(call) + (actingFor == null ? "" : " for " + actingFor);
        IdempotentRequest request = IdempotentRequest.of(key, caller, http, call.path());
        return store.claim(request)
                .chain(claim -> claim.isPresent()
                        ? carryOut(claim.get(), write, new Fingerprint(http.query()))
                        : firstAnswer(request, AnswerStore.KEPT_FOR, write, http)
                                // The other attempt has failed just now.
                                .map(first -> first.orElseThrow(() -> stillRunning(http))));
    }

    /** Never carries the write out. Empty if there was no such request within this time. */
    public Uni<Optional<Answer>> firstAnswer(
            IdempotentRequest request, Duration within, Write write, HttpServerRequest http) {
        return store.find(request, within)
                .chain(earlier -> earlier.isEmpty()
                        ? Uni.createFrom().item(Optional.empty())
                        : replay(earlier.get(), write, http).map(Optional::of));
    }

    private static Uni<Answer> replay(AnswerStore.Earlier earlier, Write write, HttpServerRequest http) {
        StoredAnswer first = earlier.answer();
        if (first == null) {
            throw stillRunning(http);
        }
        Fingerprint fingerprint = new Fingerprint(http.query());
        return write.skip(fingerprint)
                .invoke(() -> {
                    if (!fingerprint.value().equals(Optional.of(first.fingerprint()))) {
                        throw ApiException.of(
                                422,
                                "idempotency_key_reused",
                                "This Idempotency-Key was used with another body or query. Use a new one for a new request.");
                    }
                })
                .replaceWith(first::answer)
                .call(write::confirmAccessTo)
                .invoke(() -> http.response().putHeader(REPLAYED_HEADER, "true"));
    }

    private Uni<Answer> carryOut(AnswerStore.Claim claim, Write write, Fingerprint fingerprint) {
        long renewals = vertx.setPeriodic(
                AnswerStore.LEASE.dividedBy(3).toMillis(),
                tick -> store.renew(claim)
                        .subscribe()
                        .with(
                                rows -> {},
                                failure -> Log.warnf("The lease on a running request was not renewed: %s", failure)));
        return Uni.createFrom()
                .deferred(() -> write.carryOut(fingerprint))
                .eventually(() -> vertx.cancelTimer(renewals))
                .onItemOrFailure()
                .call((answer, failure) -> record(fingerprint
                        .value()
                        .filter(whole -> failure == null && isFinal(answer.status()))
                        .map(whole -> store.keep(claim, StoredAnswer.of(whole, answer)))
                        .orElseGet(() -> store.release(claim))));
    }

    /** Goes on trying in the background for as long as the lease holds a repeat back. */
    private static Uni<Void> record(Uni<Integer> outcome) {
        Uni<Integer> persistent = outcome.onFailure()
                .retry()
                .withBackOff(Duration.ofMillis(200), Duration.ofSeconds(2))
                .expireIn(AnswerStore.LEASE.toMillis())
                .onFailure()
                .invoke(failure ->
                        Log.errorf("The outcome of a request with an Idempotency-Key was not stored: %s", failure));
        return Detached.await(persistent, PATIENCE_WITH_STORE)
                .onFailure()
                .recoverWithNull()
                .replaceWithVoid();
    }

    private static boolean isFinal(int status) {
        return status < 500 && status != 429;
    }

    private static ApiException stillRunning(HttpServerRequest http) {
        http.response().putHeader("Retry-After", "1");
        return ApiException.conflict(
                "request_in_progress", "A request with this Idempotency-Key is still running. Repeat it shortly.");
    }

    /** A JWT counts as the key that got it, if it has all of that key's rights. */
    private String callerOf(Route.Call call) {
        if (call.visitor() instanceof Visitor.App app) {
            boolean whole = app.rights().cover(app.decision().rights());
            return IdempotentRequest.callerOf(app.decision().key())
                    + (whole
                            ? ""
                            : " " + app.rights().scopes().stream().sorted().toList())
                    + app.userToken().map(token -> " as " + token.getSubject()).orElse("");
        }
        if (call.visitor() instanceof Visitor.User user) {
            return "user " + user.session().id();
        }
        if (call.visitor() instanceof Visitor.Operator operator) {
            return operator.session() == null
                    ? "operator"
                    : "operator " + operator.session().id();
        }
        return "guest " + addresses.networkOf(call.request());
    }
}
