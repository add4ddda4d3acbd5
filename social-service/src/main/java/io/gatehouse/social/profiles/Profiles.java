package io.gatehouse.social.profiles;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.gateway.GatewayClient;
import io.gatehouse.social.gateway.Identity;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.visibility.Switch;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Finds profiles, as far as a reader may see them. A hidden one is answered like one that does not exist. */
@Singleton
public class Profiles {
    public static final String USER_DESCRIPTION =
            "A user's UUID, DID or handle, or `me` for the one who calls or is acted for.";

    private static final String READ = """
            SELECT p.*, CASE WHEN shows_followers
                THEN (SELECT count(*) FROM visible_follows($1, $2) WHERE follower_id = $3) END AS following_count
            FROM visible_profiles($1, $2) p WHERE user_id = $3""";
    private static final String SHOWS = """
            SELECT shows(user_id, privacy, $4, $1, $2) FROM unblocked_profiles($2)
            WHERE user_id = $3 AND shows(user_id, privacy, 'showProfile', $1, $2)""";

    private final Sql sql;
    private final OwnProfiles own;
    private final GatewayClient gateway;
    private final Codec codec;

    Profiles(Database database, OwnProfiles own, GatewayClient gateway, Codec codec) {
        this.sql = database.sql();
        this.own = own;
        this.gateway = gateway;
        this.codec = codec;
    }

    /** From {@code me}, a UUID, a DID or a handle. The reader's own profile is made if there is none. */
    public Uni<UserId> resolve(String name, Actor reader) {
        if (name.equals("me") && reader.app() != null && reader.idIfAny() == null) {
            throw ApiException.badRequest(
                    "missing_acting_user",
                    "A key alone has no `me`. Send the user's access token, or name them in X-Acting-User.");
        }
        Uni<UserId> found = (name.equals("me") ? Optional.of(reader.id()) : UserId.parse(name))
                .map(Uni.createFrom()::item)
                .orElseGet(() -> gateway.identify(name, why -> notFound()).map(Identity::id));
        return found.call(user -> Steps.when(user.equals(reader.idIfAny()), () -> own.ensure(reader.user())));
    }

    /** Someone who has signed in can be followed before they have done anything here. */
    public Uni<UserId> resolveOrMake(String name, Actor reader) {
        return resolve(name, reader)
                .call(user -> sql.first("SELECT 1 FROM profiles WHERE user_id = $1", row -> true, user)
                        .chain(exists -> Steps.when(
                                exists.isEmpty(),
                                () -> gateway.identify(user.toString(), why -> notFound())
                                        .chain(own::ensure))));
    }

    public Uni<Profile> get(UserId user, Actor reader) {
        return sql.first(READ, this::read, reader.readsIn(), reader.idIfAny(), user)
                .map(found -> found.orElseThrow(Profiles::notFound));
    }

    /** One of a user's lists. If all of it is hidden, its rows are not gone through only to be dropped one by one. */
    public <T> Uni<Page<T>> list(String name, Actor reader, Switch governedBy, Function<UserId, Uni<Page<T>>> rows) {
        return resolve(name, reader)
                .chain(user -> shows(user, governedBy, reader)
                        .chain(shown ->
                                shown ? rows.apply(user) : Uni.createFrom().item(new Page<T>(List.of(), null))));
    }

    public Uni<Void> requireVisible(UserId user, Actor reader) {
        return shows(user, Switch.PROFILE, reader).replaceWithVoid();
    }

    public static ApiException notFound() {
        return ApiException.notFound("profile_not_found", "There is no such profile, or its user hides it.");
    }

    private Uni<Boolean> shows(UserId user, Switch what, Actor reader) {
        return sql.first(SHOWS, row -> row.getBoolean(0), reader.readsIn(), reader.idIfAny(), user, what.field)
                .map(shown -> shown.orElseThrow(Profiles::notFound));
    }

    private Profile read(Row row) {
        Person person = Person.in(row);
        return new Profile(
                person.userId(),
                person.did(),
                person.handle(),
                person.displayName(),
                row.getString("bio"),
                person.avatar(),
                codec.read(row.getString("metadata"), ObjectNode.class),
                row.getLong("karma"),
                row.getValue("badges") == null ? null : List.of(row.getArrayOfStrings("badges")),
                row.getLong("follower_count"),
                row.getLong("following_count"),
                Sql.instant(row, "created_at"));
    }
}
