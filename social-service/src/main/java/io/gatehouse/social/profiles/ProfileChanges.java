package io.gatehouse.social.profiles;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.visibility.Switch;
import io.gatehouse.social.visibility.UserEvent;
import io.gatehouse.social.visibility.UserEvents;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Changes and deletes a user's own profile. */
@Singleton
public class ProfileChanges {
    private static final String UPDATE = """
            UPDATE profiles SET display_name = nullif(coalesce($2, display_name), ''), bio = nullif(coalesce($3, bio), ''),
                avatar = nullif(coalesce($4, avatar), ''), metadata = coalesce($5, metadata)
            WHERE user_id = $1 RETURNING *""";

    private final OwnProfiles profiles;
    private final Erasures erasures;
    private final Codec codec;

    private record Updated(
            UserId userId,
            String did,
            @Nullable String displayName,
            @Nullable String bio,
            @Nullable String avatar,
            ObjectNode metadata) {}

    private record Deleted(UserId userId, String did, boolean deleted) {}

    ProfileChanges(OwnProfiles profiles, Erasures erasures, Codec codec) {
        this.erasures = erasures;
        this.profiles = profiles;
        this.codec = codec;
    }

    public Uni<Void> update(Transaction transaction, UserId user, ProfileUpdate given) {
        ProfileUpdate update = given.checked();
        ObjectNode metadata = update.metadata();
        return transaction
                .sql()
                .one(
                        UPDATE,
                        this::read,
                        user,
                        update.displayName(),
                        update.bio(),
                        update.avatar(),
                        metadata == null ? null : codec.text(metadata))
                .chain(updated -> UserEvents.publish(
                        transaction, UserEvent.of("profile.updated", user, Switch.PROFILE, updated)));
    }

    Uni<Void> update(Actor actor, ProfileUpdate update) {
        return profiles.changing(actor, (transaction, own) -> update(transaction, own.id(), update));
    }

    /** Says whether all of it is gone already. Safe to repeat while it is not. */
    Uni<Boolean> delete(Actor actor) {
        Deleted notice = new Deleted(actor.id(), actor.user().did(), true);
        return profiles.changing(
                        actor,
                        (transaction, own) -> Erasures.eraseEvents(transaction, own.id())
                                .chain(() -> UserEvents.publish(
                                        transaction,
                                        UserEvent.of("profile.updated", own.id(), Switch.PROFILE, notice)
                                                .neverErased()))
                                .chain(() -> erasures.begin(transaction, own.id())))
                .onFailure(failure -> failure instanceof ApiException refusal
                        && refusal.code().equals("profile_being_deleted"))
                .recoverWithNull()
                .chain(() -> erasures.awaitEnd(actor.id()));
    }

    private Updated read(Row row) {
        Person person = Person.in(row);
        return new Updated(
                person.userId(),
                person.did(),
                person.displayName(),
                row.getString("bio"),
                person.avatar(),
                codec.read(row.getString("metadata"), ObjectNode.class));
    }
}
