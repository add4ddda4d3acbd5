package io.gatehouse.token.diagnostics;

import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyActivity;
import io.gatehouse.common.keys.KeyUsage;
import io.gatehouse.common.keys.RequestReport;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.Tuple;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.UUID;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;

/** Takes in what the gateways saw, and gives the registry our part of the usage summary. */
@Path("/internal")
@Cancellable(false)
public class DiagnosticsCalls {

    /** A row that is locked is being rotated or touched by another gateway; neither is worth waiting for. */
    private static final String TOUCH = """
            UPDATE api_keys SET last_used_at = date_trunc('milliseconds', now())
            WHERE key_id IN (SELECT key_id FROM api_keys WHERE key_id = ANY($1) FOR UPDATE SKIP LOCKED)""";

    private static final String KEY_TIMES = """
            SELECT max(created_at) FILTER (WHERE is_primary) AS issued, max(replaced_at) AS rotated, max(revoked_at) AS revoked
            FROM api_keys WHERE app_id = $1""";

    private final Pool database;
    private final FailureLog failures;
    private final IgnoredFieldLog ignored;
    private final RefusalLog refusals;
    private final RequestReports reports;

    DiagnosticsCalls(
            Pool database, FailureLog failures, IgnoredFieldLog ignored, RefusalLog refusals, RequestReports reports) {
        this.database = database;
        this.failures = failures;
        this.ignored = ignored;
        this.refusals = refusals;
        this.reports = reports;
    }

    @POST
    @Path("activity")
    @RolesAllowed(CallerRole.GATEWAY)
    public Uni<Void> report(KeyActivity activity) {
        return database.preparedQuery(TOUCH)
                .execute(Tuple.tuple().addArrayOfUUID(activity.usedKeys().toArray(UUID[]::new)))
                .chain(() -> failures.add(activity.refusals()))
                .call(() -> ignored.add(activity.ignored()));
    }

    @POST
    @Path("request-reports")
    @RolesAllowed(CallerRole.GATEWAY)
    public Uni<Void> reportRequests(RequestReport report) {
        return reports.store(report);
    }

    @GET
    @Path("apps/{appId}/usage")
    @RolesAllowed(CallerRole.REGISTRY)
    public Uni<KeyUsage> usage(@RestPath AppId appId) {
        Uni<Row> times = database.preparedQuery(KEY_TIMES)
                .execute(Tuple.of(appId.value()))
                .map(rows -> rows.iterator().next());
        // The counts are read last, so that they include every failure that is listed.
        return Uni.combine()
                .all()
                .unis(
                        times,
                        failures.latestOf(appId),
                        failures.countsOf(appId),
                        ignored.latestOf(appId),
                        refusals.latestOf(appId))
                .usingConcurrencyOf(1)
                .with((row, latest, counts, fields, refused) -> new KeyUsage(
                        Sql.instantOrNull(row, "issued"),
                        Sql.instantOrNull(row, "rotated"),
                        Sql.instantOrNull(row, "revoked"),
                        counts,
                        latest,
                        fields,
                        refused));
    }
}
