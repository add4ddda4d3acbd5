package io.gatehouse.social.megaphone;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.profiles.Shown;
import io.gatehouse.social.settings.SocialSettings;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.timeline.EntryKind;
import io.gatehouse.social.timeline.Timelines;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.UUID;

/** One vote for each user and megaphone. The vote that reaches the threshold suspends the author. */
@Singleton
class Downvotes {

    private static final String VOTE = """
            INSERT INTO downvotes SELECT user_id, id, $3 FROM entries WHERE user_id = $1 AND id = $2
            ON CONFLICT DO NOTHING""";
    private static final String SUSPEND = """
            UPDATE profiles SET suspended_until = $4
            WHERE user_id = $1 AND (SELECT count(*) FROM downvotes WHERE user_id = $1 AND megaphone_id = $2) = $3""";

    private final OwnProfiles profiles;
    private final Timelines timelines;
    private final Database database;
    private final SocialSettings settings;
    private final Clock clock;

    Downvotes(OwnProfiles profiles, Timelines timelines, Database database, SocialSettings settings, Clock clock) {
        this.profiles = profiles;
        this.timelines = timelines;
        this.database = database;
        this.settings = settings;
        this.clock = clock;
    }

    Uni<Void> cast(Actor voter, UUID megaphone) {
        return profiles.ensure(voter.user())
                .call(() -> profiles.requireShown(voter, Shown.PROFILE))
                .chain(() -> timelines.get(megaphone, EntryKind.MEGAPHONE, voter))
                .chain(entry -> database.inTransaction(
                        transaction -> count(transaction, entry.authorId(), megaphone, voter.id())));
    }

    private Uni<Void> count(Transaction transaction, UserId author, UUID megaphone, UserId voter) {
        if (author.equals(voter)) {
            throw ApiException.badRequest(
                    "own_megaphone", "Nobody can downvote their own megaphone. Delete the post instead.");
        }
        Sql sql = transaction.sql();
        return OwnProfiles.lock(transaction, List.of(author))
                .chain(() -> sql.change(VOTE, author, megaphone, voter))
                .chain(added -> Steps.when(
                        added == 1,
                        () -> sql.change(
                                SUSPEND,
                                author,
                                megaphone,
                                settings.downvotesToSuspend(),
                                clock.instant().plus(settings.suspension()))));
    }
}
