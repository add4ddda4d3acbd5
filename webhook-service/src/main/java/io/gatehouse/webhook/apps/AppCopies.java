package io.gatehouse.webhook.apps;

import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.apps.Watermark;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.maintenance.BulkJobs;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The registry's apps and grants. Each change comes twice, by a call and by Kafka, and the higher version wins. */
@Singleton
public class AppCopies {

    private static final NamedSql PUT_APP = NamedSql.of("""
            WITH paused AS (
                INSERT INTO pauses
                SELECT app_id, last_position() FROM apps
                WHERE app_id = #{app} AND version < #{version} AND status <> 'paused' AND #{status} = 'paused'
                ON CONFLICT (app_id) DO UPDATE SET log_end = excluded.log_end
                -- Its owner can revoke and reactivate a paused app, and that is no new pause.
                WHERE (SELECT status FROM apps WHERE app_id = #{app}) <> 'revoked')
            INSERT INTO apps AS held (
                app_id, version, key_epoch, status, owner_user_id, member_ids, capabilities, created_at, log_start)
            VALUES (#{app}, #{version}, #{key_epoch}, #{status}, #{owner}, #{members}, #{capabilities}, #{created_at},
                last_position())
            ON CONFLICT (app_id) DO UPDATE
            SET version = #{version}, key_epoch = #{key_epoch}, status = #{status},
                owner_user_id = #{owner}, member_ids = coalesce(#{members}, held.member_ids), capabilities = #{capabilities}
            WHERE held.version < #{version}
            RETURNING EXISTS (SELECT FROM webhooks WHERE app_id = #{app})""");

    private static final NamedSql PUT_GRANT = NamedSql.of("""
            INSERT INTO grants AS held (grant_id, version, app_id, user_id, capabilities, active, starts)
            VALUES (#{grant}, #{version}, #{app}, #{user}, #{capabilities}, #{active}, (
                SELECT coalesce(jsonb_object_agg(name, last_position()), '{}') FROM unnest(#{capabilities}::text[]) name))
            ON CONFLICT (grant_id) DO UPDATE
            SET version = #{version}, capabilities = #{capabilities}, active = #{active}, changed_at = now(),
                starts = held.starts || (excluded.starts - held.capabilities)
            WHERE held.version < #{version}
            RETURNING NOT active""");

    private static final NamedSql PUT_WATERMARK = NamedSql.of("""
        INSERT INTO watermarks (app_id, grant_id, version, capabilities, topic_id, offsets)
            VALUES (#{app}, #{grant}, #{version}, #{capabilities}, #{topic_id}, #{offsets}) ON CONFLICT DO NOTHING""");

    private final Pool database;
    private final BulkJobs bulkJobs;

    AppCopies(Pool database, BulkJobs bulkJobs) {
        this.database = database;
        this.bulkJobs = bulkJobs;
    }

    public Uni<Void> put(AppSnapshot app, @Nullable Watermark watermark) {
        return put(
                app.appId(),
                storing(watermark, null, app.version()),
                PUT_APP.with("version", app.version())
                        .with("key_epoch", app.keyEpoch())
                        .with("status", app.status())
                        .with("owner", app.ownerUserId())
                        .with("members", app.memberIds())
                        .with("capabilities", app.rights().capabilityArray())
                        .with("created_at", app.createdAt()));
    }

    /** Only a user's grant lets an app see anything, so no other is kept. */
    public Uni<Void> put(GrantSnapshot grant, @Nullable Watermark watermark) {
        if (grant.subjectType() != SubjectType.USER) {
            return Uni.createFrom().voidItem();
        }
        return put(
                grant.appId(),
                storing(watermark, grant.grantId(), grant.version()),
                PUT_GRANT
                        .with("grant", grant.grantId())
                        .with("version", grant.version())
                        .with("user", UserId.of(grant.subjectId()))
                        .with("capabilities", grant.capabilities().toArray(String[]::new))
                        .with("active", grant.active()));
    }

    /** The app, if the caller speaks for it. */
    public Uni<AppCopy> require(Caller caller, AppId id) {
        return Sql.on(database)
                .first("SELECT * FROM apps WHERE app_id = $1", AppCopy::of, id)
                .map(found -> found.filter(app -> caller.speaksFor(id, app.team()))
                        // An app that has a key exists: its copy is on its way over Kafka.
                        .orElseThrow(() ->
                                caller instanceof Caller.App self && self.id().equals(id)
                                        ? ApiException.unavailable("The record of this new app")
                                        : AppId.notFound()));
    }

    /** The statement says whether the change may have taken pending deliveries out of the app's sight. */
    private Uni<Void> put(AppId app, Optional<NamedSql> watermark, NamedSql statement) {
        return database.withTransaction(transaction -> Sql.on(transaction)
                .first(statement.with("app", app), row -> row.getBoolean(0))
                .call(() -> watermark
                        .map(insert -> Sql.on(transaction).change(insert.with("app", app)))
                        .orElseGet(Uni.createFrom()::nullItem))
                .chain(narrowed -> narrowed.orElse(false)
                        ? bulkJobs.withdraw(transaction, app)
                        : Uni.createFrom().voidItem()));
    }

    /** It is kept even if its snapshot is not the newest. */
    private static Optional<NamedSql> storing(@Nullable Watermark watermark, @Nullable UUID grant, long version) {
        return Optional.ofNullable(watermark)
                .map(given -> PUT_WATERMARK
                        .with("grant", grant)
                        .with("version", version)
                        .with("capabilities", given.capabilities().toArray(String[]::new))
                        .with("topic_id", given.end().topicId())
                        .with("offsets", given.end().offsets().toArray()));
    }
}
