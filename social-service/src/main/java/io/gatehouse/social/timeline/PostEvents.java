package io.gatehouse.social.timeline;

import io.gatehouse.common.events.Erasure;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.visibility.AnonymousEvents;
import io.gatehouse.social.visibility.DeletedPost;
import io.gatehouse.social.visibility.ErasureKeys;
import io.gatehouse.social.visibility.Switch;
import io.gatehouse.social.visibility.UserEvent;
import io.gatehouse.social.visibility.UserEvents;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.UUID;

/** Tells of a post, by name or anonymously. */
public final class PostEvents {

    private PostEvents() {}

    public static Uni<Void> publish(Transaction transaction, Entry post, String type, Object data) {
        return post.isAnonymous()
                ? transaction.publish(AnonymousEvents.of(post.id(), post.appId(), type, data))
                : UserEvents.publish(
                        transaction,
                        UserEvent.of(type, post.authorId(), Switch.ACTIVITY, data)
                                .erasedWith(post.id()));
    }

    static Uni<Void> deletedNamed(Transaction transaction, UserId author, UUID post) {
        Erasure keyed = Erasure.ofKey(ErasureKeys.ofPost(post));
        // An earlier release's events have no keys.
        Erasure unkeyed = Erasure.ofSubject(author.toString()).containing("\"id\":\"" + post + "\"");
        return transaction
                .publish(List.of(keyed.asChange(), unkeyed.asChange()))
                .chain(() -> UserEvents.publish(
                        transaction, UserEvent.of("post.deleted", author, Switch.ACTIVITY, new DeletedPost(post))));
    }
}
