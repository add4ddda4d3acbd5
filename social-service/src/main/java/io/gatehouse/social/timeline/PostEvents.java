package io.gatehouse.social.timeline;

import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Erasure;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.visibility.ErasureKeys;
import io.gatehouse.social.visibility.Switch;
import io.gatehouse.social.visibility.UserEvent;
import io.gatehouse.social.visibility.UserEvents;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A named post's events go to its author's apps. Those would name an anonymous author, so theirs go to the post's app alone. */
public final class PostEvents {

    private record Deleted(UUID postId) {}

    private PostEvents() {}

    public static Uni<Void> publish(Transaction transaction, Entry post, String type, Object data) {
        return post.isAnonymous()
                ? toItsApp(transaction, post, type, data, Map.of(Erasure.KEYS_ATTRIBUTE, ErasureKeys.ofPost(post.id())))
                : UserEvents.publish(
                        transaction,
                        UserEvent.of(type, post.authorId(), Switch.ACTIVITY, data)
                                .erasedWith(post.id()));
    }

    static Uni<Void> deletedNamed(Transaction transaction, UserId author, UUID post) {
        // An earlier release's events have no keys.
        Erasure unkeyed = Erasure.ofSubject(author.toString()).containing("\"id\":\"" + post + "\"");
        return transaction
                .publish(List.of(erasureOf(post), unkeyed.asChange()))
                .chain(() -> UserEvents.publish(
                        transaction, UserEvent.of("post.deleted", author, Switch.ACTIVITY, new Deleted(post))));
    }

    static Uni<Void> deletedAnonymous(Transaction transaction, Entry post) {
        return transaction
                .publish(List.of(erasureOf(post.id())))
                .chain(() -> toItsApp(transaction, post, "post.deleted", new Deleted(post.id()), Map.of()));
    }

    private static Change erasureOf(UUID post) {
        return Erasure.ofKey(ErasureKeys.ofPost(post)).asChange();
    }

    private static Uni<Void> toItsApp(
            Transaction transaction, Entry post, String type, Object data, Map<String, String> attributes) {
        return Steps.when(
                post.appId() != null,
                () -> transaction.publish(List.of(new Change(
                        Topic.EVENTS, type, post.id().toString(), "app:" + post.appId(), data, attributes))));
    }
}
