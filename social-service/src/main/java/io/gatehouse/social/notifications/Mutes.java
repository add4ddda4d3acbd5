package io.gatehouse.social.notifications;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The apps whose own notifications a user does not want. */
@Singleton
public class Mutes {

    private static final int MOST = 200;

    private static final String LIST =
            "SELECT app_id, name FROM mutes LEFT JOIN app_names USING (app_id) WHERE user_id = $1 ORDER BY app_id";

    private final Sql sql;

    public record Mute(
            @Schema(description = "The app that is muted.") AppId appId,

            @Schema(description = "Its name, if it is known.") @Nullable
            String appName) {}

    Mutes(Database database) {
        this.sql = database.sql();
    }

    public Uni<List<Mute>> of(UserId user) {
        return sql.list(LIST, row -> new Mute(new AppId(row.getString("app_id")), row.getString("name")), user);
    }

    /** The user's profile must be locked. */
    public Uni<Long> add(Transaction transaction, UserId user, AppId app) {
        return transaction
                .sql()
                .change("INSERT INTO mutes VALUES ($1, $2) ON CONFLICT DO NOTHING", user, app)
                .chain(() -> transaction
                        .sql()
                        .one("SELECT count(*) FROM mutes WHERE user_id = $1", row -> row.getLong(0), user))
                .invoke(count -> {
                    if (count > MOST) {
                        throw ApiException.conflict("too_many_mutes", "One user can mute at most " + MOST + " apps.");
                    }
                });
    }

    Uni<?> remove(UserId user, AppId app) {
        return sql.change("DELETE FROM mutes WHERE user_id = $1 AND app_id = $2", user, app);
    }

    Uni<?> requireNone(Transaction transaction, UserId user, AppId app) {
        return transaction
                .sql()
                .first("SELECT FROM mutes WHERE user_id = $1 AND app_id = $2", row -> true, user, app)
                .invoke(muted -> {
                    if (muted.isPresent()) {
                        throw ApiException.forbidden("muted_by_user", "The user has muted this app's notifications.");
                    }
                });
    }
}
