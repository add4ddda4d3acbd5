package io.gatehouse.registry.usage;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.RowSet;
import io.vertx.mutiny.sqlclient.Tuple;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Counts of grants and consent requests, of one app or of all. */
public record ConsentCounts(
        GrantCounts grants, GrantSubjectCounts subjects, GrantAudit audit, ConsentRequestCounts requests) {

    private static final String QUERY = """
            SELECT * FROM (
                SELECT count(*) FILTER (WHERE revoked_at IS NULL) AS active,
                       count(revoked_at) AS revoked,
                       count(*) FILTER (WHERE subject_type = 'USER') AS users,
                       count(*) FILTER (WHERE subject_type = 'APP') AS apps,
                       count(*) FILTER (WHERE subject_type = 'SERVICE') AS services,
                       count(*) FILTER (WHERE subject_type = 'AGENT') AS agents,
                       max(granted_at) AS last_granted,
                       max(revoked_at) AS last_revoked
                FROM grants WHERE <which>) AS grants, (
                SELECT count(*) FILTER (WHERE status = 'PENDING' AND expires_at > now()) AS pending,
                       count(*) FILTER (WHERE status = 'APPROVED') AS approved,
                       count(*) FILTER (WHERE status = 'REJECTED') AS rejected,
                       count(*) FILTER (WHERE status = 'CANCELLED') AS cancelled,
                       count(*) FILTER (WHERE status = 'PENDING' AND expires_at <= now()) AS expired
                FROM consent_requests WHERE <which>) AS requests""";

    public record GrantCounts(
            @Schema(description = "Grants that are in force.")
            long active,

            @Schema(description = "Grants that were withdrawn or revoked.")
            long revoked) {}

    public record GrantSubjectCounts(
            @Schema(description = "Grants whose subject is a user.")
            long user,

            @Schema(description = "Grants whose subject is an app.")
            long app,

            @Schema(description = "Grants whose subject is a service.")
            long service,

            @Schema(description = "Grants whose subject is an agent.")
            long agent) {}

    @JsonInclude(JsonInclude.Include.ALWAYS)
    public record GrantAudit(
            @Schema(description = "When a grant was last given. Null if none was.", nullable = true) @Nullable
            Instant lastGrantedAt,

            @Schema(description = "When a grant was last revoked. Null if none was.", nullable = true) @Nullable
            Instant lastRevokedAt) {}

    public record ConsentRequestCounts(
            @Schema(description = "Requests that await an answer.")
            long pending,

            @Schema(description = "Requests that were approved.")
            long approved,

            @Schema(description = "Requests that were rejected.")
            long rejected,

            @Schema(description = "Requests that were cancelled before an answer.")
            long cancelled,

            @Schema(description = "Requests that got no answer in time.")
            long expired) {}

    public static Uni<ConsentCounts> ofAll(Pool database) {
        return database.query(QUERY.replace("<which>", "true")).execute().map(ConsentCounts::in);
    }

    static Uni<ConsentCounts> of(AppId app, Pool database) {
        return database.preparedQuery(QUERY.replace("<which>", "app_id = $1"))
                .execute(Tuple.of(app.value()))
                .map(ConsentCounts::in);
    }

    private static ConsentCounts in(RowSet<Row> rows) {
        Row row = rows.iterator().next();
        return new ConsentCounts(
                new GrantCounts(row.getLong("active"), row.getLong("revoked")),
                new GrantSubjectCounts(
                        row.getLong("users"), row.getLong("apps"), row.getLong("services"), row.getLong("agents")),
                new GrantAudit(Sql.instantOrNull(row, "last_granted"), Sql.instantOrNull(row, "last_revoked")),
                new ConsentRequestCounts(
                        row.getLong("pending"),
                        row.getLong("approved"),
                        row.getLong("rejected"),
                        row.getLong("cancelled"),
                        row.getLong("expired")));
    }
}
