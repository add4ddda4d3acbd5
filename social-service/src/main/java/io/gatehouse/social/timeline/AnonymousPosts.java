package io.gatehouse.social.timeline;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.media.AnonymousImages;
import io.gatehouse.social.profiles.OwnProfiles.Own;
import io.gatehouse.social.profiles.Person;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import jakarta.ws.rs.DELETE;
import java.time.Clock;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes anonymous posts. The author's profile must be locked. */
@Singleton
class AnonymousPosts {

    private static final String ADD = "INSERT INTO anonymous_posts VALUES ($1, $2, $3, $4, $5, $6, $7)";
    private static final String DELETE = "DELETE FROM anonymous_posts WHERE user_id = $1 AND id = $2";

    private final AnonymousImages images;
    private final Codec codec;
    private final Clock clock;

    AnonymousPosts(AnonymousImages images, Codec codec, Clock clock) {
        this.images = images;
        this.codec = codec;
        this.clock = clock;
    }

    Uni<Entry> add(Transaction transaction, Own author, @Nullable AppId app, NewPost content) {
        UUID id = Ids.next();
        String band = author.showsKarma() ? KarmaBand.of(author.karma()) : null;
        return withOwnImages(transaction, author.id(), app, id, content)
                .map(stored -> new Entry(
                        id,
                        EntryKind.POST,
                        author.id(),
                        Person.ANONYMOUS,
                        app == null ? null : app.value(),
                        null,
                        codec.text(stored),
                        band,
                        0,
                        clock.instant()))
                .call(entry -> transaction
                        .sql()
                        .change(
                                ADD,
                                author.id(),
                                id,
                                app,
                                entry.content(),
                                content.replyTo(),
                                band,
                                entry.createdAt()));
    }

    /** Gives whether the user had such a post. */
    Uni<Boolean> delete(Transaction transaction, UserId user, UUID id) {
        return transaction.sql().change(DELETE, user, id).map(deleted -> deleted > 0);
    }

    private Uni<NewPost> withOwnImages(
            Transaction transaction, UserId author, @Nullable AppId app, UUID post, NewPost content) {
        NewPost.PostMedia media = content.media();
        if (media == null) {
            return Uni.createFrom().item(content);
        }
        String thumbnail = media.thumbnail();
        return images.move(
                        transaction,
                        author,
                        app,
                        post,
                        thumbnail == null ? List.of(media.url()) : List.of(media.url(), thumbnail))
                .map(urls -> new NewPost.PostMedia(media.type(), urls.get(0), thumbnail == null ? null : urls.get(1)))
                .map(moved -> new NewPost(content.text(), moved, content.replyTo(), content.metadata()));
    }
}
