package io.gatehouse.social.callers;

import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.store.Database;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Keeps the name of each app that acts for a user, to say where a notification or an activity came from. */
@Singleton
class AppNames {

    private static final String SAVE = """
            INSERT INTO app_names VALUES ($1, $2)
            ON CONFLICT (app_id) DO UPDATE SET name = excluded.name WHERE app_names.name <> excluded.name""";

    private final Sql sql;
    private final AsyncCache<Named, Integer> saved = new AsyncCache<>(50_000, rows -> Duration.ofMinutes(5));

    private record Named(AppId app, String name) {}

    AppNames(Database database) {
        this.sql = database.sql();
    }

    /** A JWT from an earlier release has no name. */
    Uni<?> note(@Nullable AppId app, @Nullable String name) {
        return app == null || name == null
                ? Uni.createFrom().voidItem()
                : saved.get(new Named(app, name), () -> sql.change(SAVE, app, name));
    }
}
