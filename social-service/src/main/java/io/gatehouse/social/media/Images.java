package io.gatehouse.social.media;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.settings.SocialSettings;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Uploaded images. Each user holds their own copy, so that what they delete is gone. */
@Singleton
public class Images {
    /** A session may come with an {@code <img>} tag, so only an app is held to what it is shown. */
    private static final String READ = """
            SELECT id, type, content FROM visible_media($1, $2) WHERE id = $3 AND $1 IS DISTINCT FROM '*'
            UNION ALL
            SELECT id, type, content FROM published_media() WHERE id = $3 AND coalesce($1, '*') = '*'
            UNION ALL
            SELECT id, type, content FROM anonymous_media m
            WHERE id = $3 AND NOT EXISTS (SELECT FROM erasures gone WHERE gone.user_id = m.user_id)
            LIMIT 1""";

    private final Sql sql;
    private final long allowance;

    Images(Database database, SocialSettings settings) {
        this.sql = database.sql();
        this.allowance = settings.mediaPerUser().asLongValue();
    }

    /** The user's profile must be locked. Gives how many were new: 0 or 1. */
    public Uni<Integer> add(Transaction transaction, UserId user, Image image) {
        return transaction
                .sql()
                .change(
                        "INSERT INTO media VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING",
                        user,
                        image.id(),
                        image.type(),
                        image.content())
                .call(() -> transaction
                        .sql()
                        .one(
                                "SELECT sum(octet_length(content)) FROM media WHERE user_id = $1",
                                row -> row.getLong(0),
                                user)
                        .invoke(used -> {
                            if (used > allowance) {
                                throw ApiException.conflict(
                                        "media_allowance_used",
                                        "One user's images may take %d bytes. Delete some, or link to them."
                                                .formatted(allowance));
                            }
                        }));
    }

    /** The user's image that follows this id, so that an export holds one at a time. */
    public Uni<Optional<Image>> after(UserId user, String id) {
        return sql.first(
                "SELECT * FROM media WHERE user_id = $1 AND id > $2 ORDER BY id LIMIT 1", Images::read, user, id);
    }

    Uni<Image> get(String id, Actor reader) {
        return sql.first(READ, Images::read, reader.readsIn(), reader.idIfAny(), id)
                .map(found -> found.orElseThrow(Images::notFound));
    }

    Uni<Boolean> delete(Transaction transaction, UserId user, String id) {
        return transaction
                .sql()
                .first("DELETE FROM media WHERE user_id = $1 AND id = $2 RETURNING id", row -> true, user, id)
                .map(deleted -> deleted.orElseThrow(Images::notFound));
    }

    private static ApiException notFound() {
        return ApiException.notFound("media_not_found", "There is no such image.");
    }

    static Image read(Row row) {
        return new Image(row.getString("id"), row.getString("type"), (Buffer) row.getValue("content"));
    }
}
