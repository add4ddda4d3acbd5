package io.gatehouse.social.reputation;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.callers.Capability;
import io.gatehouse.social.fields.Text;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.profiles.OwnProfiles.Own;
import io.gatehouse.social.profiles.Profiles;
import io.gatehouse.social.profiles.Shown;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

/** What apps do to a reputation. Each gives the user whose reputation it was. */
@Singleton
class Awards {

    private final Profiles profiles;
    private final OwnProfiles ownProfiles;
    private final Ledger ledger;
    private final Badges badges;

    Awards(Profiles profiles, OwnProfiles ownProfiles, Ledger ledger, Badges badges) {
        this.profiles = profiles;
        this.ownProfiles = ownProfiles;
        this.ledger = ledger;
        this.badges = badges;
    }

    Uni<UserId> karma(Actor actor, String name, KarmaChange given) {
        AppId app = appOf(actor);
        return profiles.resolve(name, actor)
                .call(user -> user.equals(actor.id())
                        ? ownProfiles.changing(
                                actor,
                                Shown.EXPERTISE,
                                (transaction, own) -> apply(transaction, own, app, given.checked()))
                        : credit(actor, app, user, given.checked()));
    }

    Uni<UserId> badge(Actor actor, String name, String badge) {
        AppId app = appOf(actor);
        return profiles.resolve(name, actor).call(user -> {
            if (!user.equals(actor.id())) {
                throw forbidden();
            }
            return ownProfiles.changing(
                    actor,
                    Shown.EXPERTISE,
                    (transaction, own) -> badges.award(transaction, own, app, Text.line("badge", badge, 64)));
        });
    }

    /** That user has given the app no grant, so it can only add. */
    private Uni<Void> credit(Actor actor, AppId app, UserId user, KarmaChange change) {
        if (!actor.holds(Capability.REPUTATION_CREDIT)) {
            throw forbidden();
        }
        if (change.delta() < 0) {
            throw ApiException.invalid("delta", "must be positive for a user whom the app does not act for");
        }
        return profiles.resolveOrMake(user.toString(), actor)
                .chain(() -> ownProfiles.changingWith(
                        user,
                        actor,
                        Shown.EXPERTISE,
                        (transaction, own) -> Reputations.find(transaction.sql(), user, actor)
                                .chain(() -> OwnProfiles.of(transaction, user, actor))
                                .chain(credited -> apply(transaction, credited, app, change))));
    }

    private Uni<Void> apply(Transaction transaction, Own user, AppId app, KarmaChange change) {
        return ledger.apply(transaction, user, app, change)
                .chain(karma -> badges.awardEarned(transaction, user, app, karma));
    }

    /** An operator's session has every capability, and still is no app. */
    private static AppId appOf(Actor actor) {
        AppId app = actor.app();
        if (app == null) {
            throw forbidden();
        }
        return app;
    }

    private static ApiException forbidden() {
        return ApiException.forbidden(
                "forbidden",
                "Only an app can change a reputation, and only that of the user whom it acts for."
                        + " To add to another's karma it needs reputation.credit, on its key and in the grant.");
    }
}
