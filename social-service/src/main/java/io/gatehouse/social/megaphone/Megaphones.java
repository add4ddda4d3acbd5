package io.gatehouse.social.megaphone;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.profiles.OwnProfiles.Own;
import io.gatehouse.social.reputation.Ledger;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.timeline.Entries;
import io.gatehouse.social.timeline.EntryKind;
import io.gatehouse.social.timeline.Megaphone;
import io.gatehouse.social.timeline.Post;
import io.gatehouse.social.timeline.Promotion;
import io.gatehouse.social.timeline.Timelines;
import io.gatehouse.social.visibility.Switch;
import io.gatehouse.social.visibility.UserEvent;
import io.gatehouse.social.visibility.UserEvents;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** Checks, charges and publishes under the user's lock, so that racing calls cannot spend the same karma. */
@Singleton
class Megaphones {
    private final OwnProfiles profiles;
    private final Timelines timelines;
    private final Entries entries;
    private final Ledger ledger;
    private final Codec codec;
    private final Clock clock;

    Megaphones(OwnProfiles profiles, Timelines timelines, Entries entries, Ledger ledger, Codec codec, Clock clock) {
        this.profiles = profiles;
        this.timelines = timelines;
        this.entries = entries;
        this.ledger = ledger;
        this.codec = codec;
        this.clock = clock;
    }

    Uni<Megaphone> sound(Actor actor, UUID postId, List<AppId> targetApps) {
        return profiles.changing(
                actor,
                (transaction, own) -> ownPost(transaction, actor, postId)
                        .call(() -> charge(transaction, actor, own))
                        .chain(post -> entries.add(
                                transaction,
                                own.person(),
                                actor.app(),
                                EntryKind.MEGAPHONE,
                                Promotion.of(post, targetApps)))
                        .map(entry -> entry.asMegaphone(codec))
                        .call(megaphone -> UserEvents.publish(
                                transaction,
                                UserEvent.of("megaphone.created", own.id(), Switch.ACTIVITY, megaphone)
                                        .erasedWith(postId))));
    }

    private Uni<Post> ownPost(Transaction transaction, Actor actor, UUID id) {
        return timelines.get(transaction.sql(), id, EntryKind.POST, actor).map(entry -> {
            if (!entry.author().userId().equals(actor.id())) {
                throw ApiException.forbidden("not_own_post", "The megaphone is only for posts under one's own name.");
            }
            return entry.asPost(codec);
        });
    }

    /** Uses are counted in the ledger, so that deleting a post gives none back. */
    private Uni<Long> charge(Transaction transaction, Actor actor, Own own) {
        if (!own.showsKarma()) {
            // A refusal for too little would tell the app how much there is.
            throw ApiException.forbidden(
                    "hidden_by_user", "The user hides their karma from this app, so it cannot spend it.");
        }
        Instant now = clock.instant();
        return ledger.spentSince(transaction, own.id(), now.minus(MegaphoneRules.WINDOW))
                .invoke(uses -> MegaphoneRules.requireAllowed(own.karma(), own.suspendedUntil(), uses, now))
                .chain(() -> ledger.spend(transaction, own, actor.app(), MegaphoneRules.PRICE, "megaphone"));
    }
}
