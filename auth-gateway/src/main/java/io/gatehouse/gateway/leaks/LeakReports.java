package io.gatehouse.gateway.leaks;

import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.keys.LeakedKeys;
import io.gatehouse.common.keys.LeakedKeys.Leak;
import io.gatehouse.common.secrets.Secret;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Has token-service end reported keys. Holding a key is all the proof that a reporter needs. */
@Singleton
public class LeakReports {

    private static final Cause BY_ANYONE =
            Cause.of(new Caller.Guest(), "Someone who had the key reported it as leaked.");

    private final ServiceClient tokenService;
    private final ReporterLimits limits;

    LeakReports(ServiceClient.Factory clients, ReporterLimits limits) {
        this.tokenService = clients.to("token");
        this.limits = limits;
    }

    /** For the API and the portal, which share the reporter's limit. */
    public Uni<Void> report(HttpServerRequest request, @Nullable Secret pasted) {
        return limits.countReporter(request)
                .chain(() -> end(List.of(new Leak(wellFormed(pasted).sha256(), BY_ANYONE))));
    }

    /** In steps. One that is saved but not yet enforced does not stop the rest, since a batch may not come again. */
    Uni<Void> end(List<Leak> leaks) {
        return Multi.createFrom()
                .iterable(leaks)
                .group()
                .intoLists()
                .of(LeakedKeys.MOST)
                .onItem()
                .transformToUniAndConcatenate(this::endStep)
                .collect()
                .asList()
                .invoke(enforced -> {
                    if (enforced.contains(false)) {
                        throw ApiException.notYetEnforced();
                    }
                })
                .replaceWithVoid();
    }

    /** Says whether the step is enforced everywhere. A token-service of an earlier release answers 404. */
    private Uni<Boolean> endStep(List<Leak> step) {
        return tokenService
                .tell(HttpMethod.POST, "/internal/leaks", new LeakedKeys(step))
                .replaceWith(true)
                .onFailure(failure -> failure instanceof ApiException refusal
                        && refusal.code().equals("not_yet_enforced"))
                .recoverWithItem(false)
                .onFailure(failure -> failure instanceof ApiException refusal && refusal.status() == 404)
                .transform(tooOld -> ApiException.unavailable("The service that ends keys"));
    }

    /** Whoever pastes half a key must not think that they have ended it. */
    private static Secret wellFormed(@Nullable Secret pasted) {
        Secret key = new Secret(pasted == null ? "" : pasted.reveal().strip());
        if (!ApiKeys.isWellFormed(key)) {
            throw ApiException.invalid(
                    "key", "must be a whole API key: " + ApiKeys.PREFIX + " and 64 hex digits in lower case");
        }
        return key;
    }
}
