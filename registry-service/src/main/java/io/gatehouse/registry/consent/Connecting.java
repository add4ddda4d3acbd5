package io.gatehouse.registry.consent;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.events.TopicEnd;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.oauth.OAuthScope;
import io.gatehouse.common.oauth.UserConsent;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.Apps;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Consent in the authorization code flow, where one answer stands for a grant under each scope. */
@Singleton
class Connecting {
    private final Apps apps;
    private final Grants grants;
    private final Granting granting;
    private final ConsentJournal journal;

    Connecting(Apps apps, Grants grants, Granting granting, ConsentJournal journal) {
        this.apps = apps;
        this.grants = grants;
        this.granting = granting;
        this.journal = journal;
    }

    /** The ids of the grants that cover the request, or none if any part of it is new. */
    Uni<List<UUID>> covering(UserConsent consent) {
        return Panache.withSession(() -> held(consent)).map(held -> {
            List<Optional<Grant>> found = OAuthScope.byScope(consent.rights()).stream()
                    .map(part -> oneCovering(part, held))
                    .toList();
            return found.contains(Optional.empty())
                    ? List.of()
                    : found.stream()
                            .map(grant -> grant.orElseThrow().id())
                            .distinct()
                            .toList();
        });
    }

    /** Gives what is new, and leaves the rest as it is. */
    Uni<List<UUID>> give(UserConsent consent) {
        return granting.endOfEvents()
                .chain(end -> journal.inTransaction(() -> apps.lock(consent.appId())
                        .chain(app -> held(consent).chain(held -> giveTheRest(app, consent, held, end)))))
                .call(given -> Multi.createFrom()
                        .iterable(given)
                        .onItem()
                        .transformToUniAndMerge(granting::announce)
                        .collect()
                        .last())
                .chain(() -> covering(consent));
    }

    private Uni<List<Granting.Given>> giveTheRest(
            App app, UserConsent consent, List<Grant> held, Optional<TopicEnd> end) {
        Decider user = Decider.by(new Caller.User(UserId.ofDid(consent.did())), consent.did());
        return Multi.createFrom()
                .iterable(OAuthScope.byScope(consent.rights()))
                .filter(part -> oneCovering(part, held).isEmpty())
                .onItem()
                .transformToUniAndConcatenate(part -> granting.give(app, Terms.of(consent.did(), part), user, end))
                .collect()
                .asList();
    }

    private Uni<List<Grant>> held(UserConsent consent) {
        return grants.activeFrom(UserId.ofDid(consent.did()), List.of(consent.appId()));
    }

    private static Optional<Grant> oneCovering(Rights part, List<Grant> held) {
        return held.stream()
                .filter(grant -> grant.terms().rights().usable().cover(part))
                .findFirst();
    }
}
