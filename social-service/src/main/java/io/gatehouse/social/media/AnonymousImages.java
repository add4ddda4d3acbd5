package io.gatehouse.social.media;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.fields.MediaUrls;
import io.gatehouse.social.settings.SocialSettings;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The images of anonymous posts. An upload's address is its hash, which anyone can work out, and which answers as its
 * user's switches say. So the image moves to an address that belongs to the post.
 */
@Singleton
public class AnonymousImages {

    /** An app may also use again what it has moved before. For it to find any other would tell it whose that is. */
    private static final String COPY = """
            INSERT INTO anonymous_media
            SELECT $1, $2, $3, $4, type, content, $5 FROM (
                SELECT type, content FROM media WHERE user_id = $1 AND id = $4
                UNION ALL
                SELECT type, content FROM anonymous_media WHERE user_id = $1 AND upload_id = $4 AND $5 IN (app_id, '')
                LIMIT 1) upload""";

    /** Each app has an allowance of its own. What is left of a shared one would give away the size of another's images. */
    private static final String USED =
            "SELECT coalesce(sum(octet_length(content)), 0) FROM anonymous_media WHERE user_id = $1 AND app_id = $2";

    private static final String REMOVE_UNUSED = """
            DELETE FROM media WHERE user_id = $1 AND id = $2 AND NOT is_in_post($1, $2)
                AND NOT EXISTS (SELECT FROM profiles WHERE user_id = $1 AND avatar = $3)""";

    private static final String RESTORE =
            "INSERT INTO anonymous_media VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING";

    private static final String REMOVE_ORPHANS = """
            DELETE FROM anonymous_media m
            WHERE user_id = $1 AND NOT EXISTS (SELECT FROM anonymous_posts WHERE user_id = $1 AND id = m.post_id)""";

    private static final String AFTER =
            "SELECT * FROM anonymous_media WHERE user_id = $1 AND (post_id, id) > ($2, $3) ORDER BY post_id, id LIMIT 1";

    private final Sql sql;
    private final long allowance;

    /** The image's id is the one in the post. */
    public record InPost(UUID post, Image image) {}

    AnonymousImages(Database database, SocialSettings settings) {
        this.sql = database.sql();
        this.allowance = settings.mediaPerUser().asLongValue();
    }

    public static String idIn(UUID post, String upload) {
        return Image.sha256((post + upload).getBytes(UTF_8));
    }

    /** Gives each address as the post will have it. The user's profile must be locked. */
    public Uni<List<String>> move(
            Transaction transaction, UserId user, @Nullable AppId app, UUID post, List<String> urls) {
        List<String> uploads = urls.stream()
                .flatMap(url -> MediaUrls.uploadAt(url).stream())
                .distinct()
                .toList();
        return Steps.each(uploads, upload -> move(transaction.sql(), user, app, post, upload))
                .call(() -> requireWithinAllowance(transaction, user, app))
                .replaceWith(urls.stream()
                        .map(url -> MediaUrls.uploadAt(url)
                                .map(upload -> MediaUrls.UPLOADS + idIn(post, upload))
                                .orElse(url))
                        .toList());
    }

    /** Gives how many were new: 0 or 1. Call {@link #removeOrphans} once the posts are restored too. */
    public Uni<Integer> restore(Transaction transaction, UserId user, UUID post, Image upload) {
        return transaction
                .sql()
                .change(RESTORE, user, post, idIn(post, upload.id()), upload.id(), upload.type(), upload.content())
                .call(() -> requireWithinAllowance(transaction, user, null));
    }

    /** Gives how many belonged to no anonymous post of the user's. */
    public Uni<Integer> removeOrphans(Transaction transaction, UserId user) {
        return transaction.sql().change(REMOVE_ORPHANS, user);
    }

    /** The user's next one, so that an export holds one at a time. */
    public Uni<Optional<InPost>> after(UserId user, @Nullable InPost last) {
        return sql.first(
                AFTER,
                row -> new InPost(row.getUUID("post_id"), Images.read(row)),
                user,
                last == null ? new UUID(0, 0) : last.post(),
                last == null ? "" : last.image().id());
    }

    private static Uni<?> move(Sql sql, UserId user, @Nullable AppId app, UUID post, String upload) {
        return sql.change(COPY, user, post, idIn(post, upload), upload, columnFor(app))
                .invoke(copied -> {
                    if (copied == 0) {
                        throw ApiException.notFound(
                                "media_not_found",
                                "An upload in an anonymous post must be the user's own. Upload the image first.");
                    }
                })
                .chain(() -> sql.change(REMOVE_UNUSED, user, upload, MediaUrls.UPLOADS + upload));
    }

    private Uni<Long> requireWithinAllowance(Transaction transaction, UserId user, @Nullable AppId app) {
        return transaction
                .sql()
                .one(USED, row -> row.getLong(0), user, columnFor(app))
                .invoke(used -> {
                    if (used > allowance) {
                        throw ApiException.conflict(
                                "media_allowance_used",
                                "The images of a user's anonymous posts may take %d bytes in one app. Delete some of those posts."
                                        .formatted(allowance));
                    }
                });
    }

    private static String columnFor(@Nullable AppId app) {
        return app == null ? "" : app.value();
    }
}
