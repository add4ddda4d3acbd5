package io.gatehouse.social.privacy;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.profiles.OwnProfiles;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.function.UnaryOperator;

/** Reads and changes a user's switches. */
@Singleton
public class PrivacySettings {
    /** A profile that is being deleted is hidden, and the user's own switches are then the kept ones. */
    private static final String READ = """
            SELECT coalesce(
                (SELECT privacy FROM profiles WHERE user_id = $1 AND NOT EXISTS (SELECT FROM erasures WHERE user_id = $1)),
                (SELECT privacy FROM kept_privacy WHERE user_id = $1),
                '{}')::text""";

    private final Database database;
    private final OwnProfiles profiles;
    private final Codec codec;

    PrivacySettings(Database database, OwnProfiles profiles, Codec codec) {
        this.database = database;
        this.profiles = profiles;
        this.codec = codec;
    }

    public Uni<Privacy> of(UserId user) {
        return read(database.sql(), user);
    }

    public Uni<Privacy> of(Transaction transaction, UserId user) {
        return read(transaction.sql(), user);
    }

    public Uni<Integer> save(Transaction transaction, UserId user, Privacy privacy) {
        return transaction
                .sql()
                .change("UPDATE profiles SET privacy = $2::text::jsonb WHERE user_id = $1", user, codec.text(privacy));
    }

    Uni<Privacy> change(Actor actor, UnaryOperator<Privacy> change) {
        return profiles.changing(
                actor,
                (transaction, own) -> read(transaction.sql(), actor.id())
                        .map(change)
                        .call(changed -> save(transaction, actor.id(), changed)));
    }

    private Uni<Privacy> read(Sql sql, UserId user) {
        return sql.one(READ, row -> codec.read(row.getString(0), Privacy.class), user);
    }
}
