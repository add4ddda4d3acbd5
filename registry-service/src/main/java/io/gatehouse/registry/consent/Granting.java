package io.gatehouse.registry.consent;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.apps.Watermark;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.TopicEnd;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.apps.ChangeNotifier;
import io.gatehouse.registry.apps.Watermarks;
import io.gatehouse.registry.fields.PartnerMetadata;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Gives and withdraws grants. Each change holds the app's lock, which also keeps its events in order. */
@Singleton
public class Granting {
    /** A withdrawal that is repeated within this time is enforced again, in case its answer was a 503. */
    private static final Duration REPEATABLE_FOR = Duration.ofHours(1);

    private final Apps apps;
    private final Grants grants;
    private final ConsentJournal journal;
    private final ChangeNotifier notifier;
    private final Watermarks watermarks;
    private final Catalog catalog;
    private final Clock clock;

    record Given(Grant grant, @Nullable Watermark watermark) {}

    Granting(
            Apps apps,
            Grants grants,
            ConsentJournal journal,
            ChangeNotifier notifier,
            Watermarks watermarks,
            Catalog catalog,
            Clock clock) {
        this.apps = apps;
        this.grants = grants;
        this.journal = journal;
        this.notifier = notifier;
        this.watermarks = watermarks;
        this.catalog = catalog;
        this.clock = clock;
    }

    /** With no consent request before it. */
    public Uni<GrantView> grant(AppId id, Ask ask, Caller caller) {
        Decider verdict =
                new Decider(caller, ask.grantedByUserId(), PartnerMetadata.checked("metadata", ask.metadata()));
        return endOfEvents()
                .chain(end -> journal.inTransaction(() ->
                        apps.lock(id, caller).chain(app -> give(app, termsOf(ask, app, caller), verdict, end))))
                .call(this::announce)
                .map(given -> given.grant().view());
    }

    /** The grant must be visible to the caller, and pass the filter. Safe to repeat. */
    public Uni<GrantView> withdraw(UUID id, Predicate<GrantView> filter, Decider verdict) {
        return grants.get(id, verdict)
                .map(seen -> Optional.of(seen.view()).filter(filter).orElseThrow(Grants::notFound))
                .chain(seen -> journal.inTransaction(() ->
                        apps.lock(seen.appId()).chain(() -> grants.findById(id)).call(grant -> end(grant, verdict))))
                .call(grant -> notifier.enforce(grant.snapshot()))
                .map(Grant::view);
    }

    /** Withdraws all that the user has given the app. Safe to repeat. */
    Uni<Void> withdrawAll(AppId app, UserId user, Decider verdict) {
        return journal.inTransaction(() -> apps.lock(app)
                        .onFailure(ApiException.class)
                        .transform(absent -> Grants.notFound())
                        .chain(() -> grants.heldSince(user, app, clock.instant().minus(REPEATABLE_FOR)))
                        .invoke(held -> {
                            if (held.isEmpty()) {
                                throw Grants.notFound();
                            }
                        })
                        .call(held -> Multi.createFrom()
                                .iterable(held)
                                .call(grant -> end(grant, verdict))
                                .collect()
                                .last()))
                .chain(held -> Uni.join()
                        .all(held.stream()
                                .map(grant -> notifier.enforce(grant.snapshot()))
                                .toList())
                        .andFailFast())
                .replaceWithVoid();
    }

    /** A narrow key cannot ask for more than it holds itself. */
    Terms termsOf(Ask ask, App app, Caller caller) {
        return ask.termsWithin(
                caller instanceof Caller.App key ? key.rights().within(app.rights()) : app.rights(), app.id(), catalog);
    }

    /** To be asked before the transaction that gives a grant. */
    Uni<Optional<TopicEnd>> endOfEvents() {
        return watermarks.endOfEvents();
    }

    Uni<Given> give(App app, Terms terms, Decider verdict, Optional<TopicEnd> endOfEvents) {
        app.requireUnrevoked();
        verdict.requireMayGrant(app, terms);
        // Only a user's grant lets an app see anything.
        if (endOfEvents.isEmpty() && terms.subjectType() == SubjectType.USER) {
            throw Watermarks.missing();
        }
        return grants.activeLike(app.id(), terms)
                .onItem()
                .ifNull()
                .continueWith(() -> new Grant(app.id(), terms, clock.instant()))
                .map(grant -> {
                    List<String> gained = grant.give(terms, verdict, clock.instant());
                    return new Given(
                            grant,
                            endOfEvents.map(end -> new Watermark(end, gained)).orElse(null));
                })
                .call(given -> grants.persist(given.grant()))
                .call(given -> journal.add(given.grant(), Cause.of(verdict.caller()), given.watermark()));
    }

    Uni<Void> announce(Given given) {
        return notifier.inform(given.grant().snapshot(), given.watermark());
    }

    private Uni<Void> end(Grant grant, Decider verdict) {
        if (!grant.active()) {
            return Uni.createFrom().voidItem();
        }
        grant.withdraw(verdict, clock.instant());
        return journal.add(grant, Cause.of(verdict.caller()), null);
    }
}
