package io.gatehouse.webhook.events;

import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import java.util.List;

/** The steps of a public event that has too many webhooks for one statement. */
public final class WideFanOuts {
    /** A step ends with an app's last webhook, so the app's id is all that the next one needs. */
    private static final NamedSql STEP = NamedSql.of("""
        WITH job AS MATERIALIZED (
            SELECT *, (
                SELECT max(app_id) FROM (
                    SELECT app_id FROM webhooks
                    WHERE coalesce(community_did, '') = f.community AND app_id > f.after_app
                    ORDER BY coalesce(community_did, ''), app_id LIMIT #{limit}) page) AS last_app
            FROM fan_outs f WHERE event_position = #{position} AND community = #{community}),
        candidates AS NOT MATERIALIZED (
            SELECT e.position, e.audience, e.place, e.subject, w.* FROM (
                SELECT job.*, position, protocol_name, audience, subject FROM job, events WHERE position = #{position}) e
            CROSS JOIN LATERAL (
                SELECT id, app_id, active, key_capabilities, ordered FROM webhooks
                WHERE coalesce(community_did, '') = e.community AND app_id > e.after_app AND app_id <= e.last_app
                    AND %s OFFSET 0) w),
        %s,
        advanced AS (
            UPDATE fan_outs f SET after_app = last_app, turn_at = now() FROM job
            WHERE f.event_position = #{position} AND f.community = #{community} AND last_app IS NOT NULL),
        finished AS (
            DELETE FROM fan_outs f USING job
            WHERE f.event_position = #{position} AND f.community = #{community} AND last_app IS NULL)
        SELECT webhook_id, app_id FROM wanted WHERE active""".formatted(FanOut.SUBSCRIBED, FanOut.QUEUE));

    private WideFanOuts() {}

    /** Takes a row of {@code fan_outs}, and gives the queues that have new work. */
    public static Uni<List<WebhookQueue>> step(SqlClient transaction, Row job) {
        return Sql.on(transaction)
                .list(
                        STEP.with("position", job.getLong("event_position"))
                                .with("community", job.getString("community"))
                                .with("limit", FanOut.MOST_SCANNED),
                        WebhookQueue::of);
    }
}
