package io.gatehouse.registry.consent;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.events.TopicEnd;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.fields.PartnerMetadata;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.validation.constraints.NotNull;
import java.time.Clock;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Asks for consent, and decides on it. */
@Singleton
public class Consenting {

    private final Apps apps;
    private final ConsentRequests requests;
    private final Granting granting;
    private final ConsentJournal journal;
    private final Clock clock;
    private final String publicUrl;
    private final ConsentAllowance allowance;

    public record Approval(
            @Schema(description = "The request, which is now `approved`.") @NotNull
            ConsentView consentRequest,

            @Schema(description = "The grant that the approval made or widened.") @NotNull
            GrantView grant) {}

    private record Approved(ConsentRequest request, Granting.Given given) {}

    Consenting(
            Apps apps,
            ConsentRequests requests,
            Granting granting,
            ConsentJournal journal,
            Clock clock,
            @ConfigProperty(name = "gatehouse.public-url") String publicUrl,
            ConsentAllowance allowance) {
        this.apps = apps;
        this.requests = requests;
        this.granting = granting;
        this.journal = journal;
        this.clock = clock;
        this.publicUrl = publicUrl;
        this.allowance = allowance;
    }

    /** Asking again for what is still pending gives the same request. */
    public Uni<ConsentView> ask(AppId id, Ask ask, @Nullable ReturnAddress returnAddress, Caller caller) {
        ObjectNode metadata = PartnerMetadata.checked("metadata", ask.metadata());
        return journal.inTransaction(() -> apps.lock(id, caller)
                        .invoke(App::requireUnrevoked)
                        .invoke(app -> Optional.ofNullable(returnAddress).ifPresent(address -> address.requireOf(app)))
                        .map(app -> new ConsentRequest(
                                id,
                                granting.termsOf(ask, app, caller),
                                ask.requestedByUserId(),
                                metadata,
                                returnAddress,
                                clock.instant()))
                        .chain(request -> fileOrRepeat(request, caller)))
                .map(this::viewOf);
    }

    /** The request must be visible to the caller, and pass the filter. */
    public Uni<Approval> approve(UUID id, Predicate<ConsentView> filter, Decider verdict) {
        return granting.endOfEvents()
                .chain(end -> whilePending(id, filter, verdict, (app, request) -> give(app, request, verdict, end)))
                .call(approved -> granting.announce(approved.given()))
                .map(approved -> new Approval(
                        viewOf(approved.request()), approved.given().grant().view()));
    }

    public Uni<ConsentView> reject(UUID id, Predicate<ConsentView> filter, Decider verdict) {
        return whilePending(id, filter, verdict, (app, request) -> {
            request.decide(null, verdict, clock.instant());
            return journal.add("consent.rejected", request, verdict.caller()).replaceWith(viewOf(request));
        });
    }

    /** Where the app sends the user. */
    public String urlOf(ConsentView request) {
        return publicUrl + "/consent/" + request.requestId();
    }

    private Uni<ConsentView> get(UUID id, Decider asking) {
        return requests.get(id, asking).map(this::viewOf);
    }

    private Uni<ConsentRequest> fileOrRepeat(ConsentRequest asked, Caller caller) {
        return requests.pending(asked.app(), asked.terms())
                .chain(pending -> pending.stream()
                        .filter(earlier -> earlier.terms().asksTheSameAs(asked.terms()))
                        .findFirst()
                        .map(same -> Uni.createFrom().item(same).invoke(() -> same.repeat(asked, clock.instant())))
                        .orElseGet(() -> file(asked, pending.size(), caller)));
    }

    private Uni<ConsentRequest> file(ConsentRequest request, int pending, Caller caller) {
        return allowance
                .requireRoom(request.app(), request.terms(), pending)
                .chain(() -> requests.persist(request))
                .call(() -> journal.add("consent.requested", request, caller));
    }

    private Uni<Approved> give(App app, ConsentRequest request, Decider verdict, Optional<TopicEnd> endOfEvents) {
        Decider granter =
                new Decider(verdict.caller(), verdict.onBehalfOf(), verdict.addedTo(request.metadata()), verdict.did());
        return granting.give(app, request.terms(), granter, endOfEvents)
                .invoke(given -> request.decide(given.grant().id(), verdict, clock.instant()))
                .map(given -> new Approved(request, given));
    }

    private <T> Uni<T> whilePending(
            UUID id, Predicate<ConsentView> filter, Decider verdict, BiFunction<App, ConsentRequest, Uni<T>> decision) {
        return get(id, verdict)
                .map(seen -> Optional.of(seen).filter(filter).orElseThrow(ConsentRequests::notFound))
                .chain(seen -> journal.inTransaction(() -> apps.lock(seen.appId())
                        .chain(app -> requests.findById(id)
                                .invoke(request -> request.requirePending(clock.instant()))
                                .chain(request -> decision.apply(app, request)))));
    }

    ConsentView viewOf(ConsentRequest request) {
        return request.view(clock.instant());
    }
}
