package io.gatehouse.webhook.apps;

import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.maintenance.BulkJobs;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** The registry's apps and grants. Each change comes twice, by a call and by Kafka, and the higher version wins. */
@Singleton
public class AppCopies {

    private static final String PUT_APP = """
            INSERT INTO apps AS held (app_id, version, key_epoch, status, owner_user_id, capabilities, created_at, log_start)
            VALUES ($1, $2, $3, $4, $5, $6, $7, last_position())
            ON CONFLICT (app_id) DO UPDATE
            SET version = $2, key_epoch = $3, status = $4, owner_user_id = $5, capabilities = $6
            WHERE held.version < $2
            RETURNING EXISTS (SELECT FROM webhooks WHERE app_id = $1)""";

    private static final String PUT_GRANT = """
            INSERT INTO grants AS held (grant_id, version, app_id, user_id, capabilities, active)
            VALUES ($1, $2, $3, $4, $5, $6)
            ON CONFLICT (grant_id) DO UPDATE SET version = $2, capabilities = $5, active = $6
            WHERE held.version < $2
            RETURNING NOT active""";

    private final Pool database;
    private final BulkJobs bulkJobs;

    AppCopies(Pool database, BulkJobs bulkJobs) {
        this.database = database;
        this.bulkJobs = bulkJobs;
    }

    public Uni<Void> put(AppSnapshot app) {
        UserId owner = app.ownerUserId();
        return put(
                app.appId(),
                PUT_APP,
                app.appId(),
                app.version(),
                app.keyEpoch(),
                app.status(),
                owner == null ? null : owner.value(),
                app.rights().capabilityArray(),
                app.createdAt());
    }

    /** Only a user's grant lets an app see anything, so no other is kept. */
    public Uni<Void> put(GrantSnapshot grant) {
        if (grant.subjectType() != SubjectType.USER) {
            return Uni.createFrom().voidItem();
        }
        return put(
                grant.appId(),
                PUT_GRANT,
                grant.grantId(),
                grant.version(),
                grant.appId(),
                UserId.of(grant.subjectId()).value(),
                grant.capabilities().toArray(String[]::new),
                grant.active());
    }

    /** The app, if the caller speaks for it. */
    public Uni<AppCopy> require(Caller caller, AppId id) {
        return Sql.on(database)
                .first("SELECT * FROM apps WHERE app_id = $1", AppCopy::of, id)
                .map(found -> found.filter(app -> caller.speaksFor(id, app.owner()))
                        // An app that has a key exists: its copy is on its way over Kafka.
                        .orElseThrow(() ->
                                caller instanceof Caller.App self && self.id().equals(id)
                                        ? ApiException.unavailable("The record of this new app")
                                        : AppId.notFound()));
    }

    /** The statement says whether the change may have taken pending deliveries out of the app's sight. */
    private Uni<Void> put(AppId app, String statement, @Nullable Object... arguments) {
        return database.withTransaction(transaction -> Sql.on(transaction)
                .first(statement, row -> row.getBoolean(0), arguments)
                .chain(narrowed -> narrowed.orElse(false)
                        ? bulkJobs.withdraw(transaction, app)
                        : Uni.createFrom().voidItem()));
    }
}
