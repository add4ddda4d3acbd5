package io.gatehouse.token.exemptions;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/admin/exemptions")
@Cancellable(false)
@Tag(name = "Operators")
@RolesAllowed(CallerRole.OPERATOR)
public class ExemptionResource {
    private static final String KEYS = """
            SELECT key_id, app_id, name, keeps_writes, keeps_events, last_used_at FROM api_keys
            WHERE (keeps_writes OR keeps_events) AND revoked_at IS NULL AND (expires_at IS NULL OR expires_at > now())
                AND key_id < $1
            ORDER BY key_id DESC LIMIT $2""";

    private static final String GRANTS = """
            SELECT grant_id, app_id, subject_id, scope, kept_writes FROM grants
            WHERE active AND kept_writes IS NOT NULL AND grant_id < $1
            ORDER BY grant_id DESC LIMIT $2""";

    private final Sql sql;

    public record ExemptKey(
            @Schema(description = "The id by which to revoke the key, which ends its exemption.") @NotNull
            UUID keyId,

            @Schema(description = "The app that the key belongs to.") @NotNull
            AppId appId,

            @Schema(description = "The key's label among its app's keys.") @NotNull
            String name,

            @Schema(description = "It writes for users although none of its scopes does.")
            boolean keepsWrites,

            @Schema(description = "It reaches users' events for which only its app has the capability.")
            boolean keepsEvents,

            @Schema(description = "When it was last seen in use. Absent if it never was.") @Nullable
            Instant lastUsedAt) {

        static ExemptKey of(Row row) {
            return new ExemptKey(
                    row.getUUID("key_id"),
                    new AppId(row.getString("app_id")),
                    row.getString("name"),
                    row.getBoolean("keeps_writes"),
                    row.getBoolean("keeps_events"),
                    Sql.instantOrNull(row, "last_used_at"));
        }
    }

    public record ExemptGrant(
            @Schema(description = "The id by which to withdraw the grant, which ends its exemption.") @NotNull
            UUID grantId,

            @Schema(description = "The app that holds the grant.") @NotNull
            AppId appId,

            @Schema(description = "Whom the grant speaks for. For a user, their UUID.") @NotNull
            String subjectId,

            @Schema(description = "The grant's scope, which by itself allows no writes.") @NotNull
            String scope,

            @Schema(description = "The capabilities that write although the scope does not.") @NotNull
            List<String> keptWrites) {

        static ExemptGrant of(Row row) {
            return new ExemptGrant(
                    row.getUUID("grant_id"),
                    new AppId(row.getString("app_id")),
                    row.getString("subject_id"),
                    row.getString("scope"),
                    List.of(row.getArrayOfStrings("kept_writes")));
        }
    }

    public record ExemptKeyList(
            @Schema(description = "The exempt keys that still work, newest first.") @NotNull
            List<ExemptKey> keys,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record ExemptGrantList(
            @Schema(description = "The exempt grants that are still active, newest first.") @NotNull
            List<ExemptGrant> grants,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    ExemptionResource(Pool database) {
        this.sql = Sql.on(database);
    }

    @GET
    @Path("keys")
    @Operation(
            operationId = "listExemptKeys",
            summary = "List the older keys that can do more than their rights say",
            description = "They were made before today's rules, and keep what they could do. Rotation hands that on.")
    public Uni<ExemptKeyList> keys(@BeanParam PageRequest page) {
        return sql.list(KEYS, ExemptKey::of, page.before(), page.rowsToRead())
                .map(rows -> page.of(rows, ExemptKey::keyId))
                .map(found -> new ExemptKeyList(found.items(), found.cursor()));
    }

    @GET
    @Path("grants")
    @Operation(
            operationId = "listExemptGrants",
            summary = "List the older grants that write although their scope does not",
            description = "They were given before today's rules, and keep their writes until they are withdrawn.")
    public Uni<ExemptGrantList> grants(@BeanParam PageRequest page) {
        return sql.list(GRANTS, ExemptGrant::of, page.before(), page.rowsToRead())
                .map(rows -> page.of(rows, ExemptGrant::grantId))
                .map(found -> new ExemptGrantList(found.items(), found.cursor()));
    }
}
