package io.gatehouse.social.timeline;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.profiles.Person;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes entries. */
@Singleton
public class Entries {
    private static final NamedSql ADD = NamedSql.of("""
            INSERT INTO entries VALUES (#{user}, #{id}, #{kind}, #{app}, #{content}, #{reply_to}, #{promotes},
                #{target_apps}, #{created_at})
            RETURNING (SELECT name FROM app_names WHERE app_names.app_id = entries.app_id)""");

    private static final String DELETE_POST = """
            DELETE FROM entries
            WHERE user_id = $1 AND (id = $2 AND kind = 'post' OR kind = 'megaphone' AND promotes = $2)""";

    private final Codec codec;
    private final Clock clock;

    Entries(Codec codec, Clock clock) {
        this.codec = codec;
        this.clock = clock;
    }

    public Uni<Entry> add(Transaction transaction, Person author, @Nullable AppId app, EntryKind kind, Object content) {
        UUID id = Ids.next();
        String json = codec.text(content);
        Instant now = clock.instant();
        UUID replyTo = content instanceof NewPost post ? post.replyTo() : null;
        Promotion promotion = content instanceof Promotion given ? given : null;
        NamedSql statement = ADD.with("user", author.userId())
                .with("id", id)
                .with("kind", kind)
                .with("app", app)
                .with("content", json)
                .with("reply_to", replyTo)
                .with("promotes", promotion == null ? null : promotion.postId())
                .with(
                        "target_apps",
                        promotion == null ? null : Sql.column(promotion.targetApps(), String[]::new, AppId::value))
                .with("created_at", now);
        return transaction
                .sql()
                .one(
                        statement,
                        row -> new Entry(
                                id,
                                kind,
                                author.userId(),
                                author,
                                app == null ? null : app.value(),
                                row.getString(0),
                                json,
                                null,
                                0,
                                now));
    }

    /** With its megaphones. Gives whether the user had such a post. */
    Uni<Boolean> deletePost(Transaction transaction, UserId user, UUID id) {
        return transaction.sql().change(DELETE_POST, user, id).map(deleted -> deleted > 0);
    }
}
