package io.gatehouse.webhook.subscriptions;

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
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Shows operators the webhooks that are held to no key's capabilities, because the key that set them up is unknown. */
@Path("/api/v1/admin/exemptions/webhooks")
@Cancellable(false)
@Tag(name = "Operators")
@RolesAllowed(CallerRole.OPERATOR)
public class ExemptWebhookResource {
    private static final String PAGE = """
            SELECT id, app_id, url, events FROM webhooks WHERE exempt AND key_capabilities IS NULL AND id < $1
            ORDER BY id DESC LIMIT $2""";

    private final Sql sql;

    public record ExemptWebhook(
            @Schema(description = "Its `id` under `/api/v1/webhooks`.") @NotNull
            UUID webhookId,

            @Schema(description = "The app that it belongs to.") @NotNull
            AppId appId,

            @Schema(description = "Where its deliveries are sent.") @NotNull
            String url,

            @Schema(description = "The types and wildcards that it subscribes to.") @NotNull
            List<String> events) {

        static ExemptWebhook of(Row row) {
            return new ExemptWebhook(
                    row.getUUID("id"),
                    new AppId(row.getString("app_id")),
                    row.getString("url"),
                    List.of(row.getArrayOfStrings("events")));
        }
    }

    public record ExemptWebhookList(
            @Schema(description = "The exempt webhooks, newest first.") @NotNull
            List<ExemptWebhook> webhooks,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    ExemptWebhookResource(Pool database) {
        this.sql = Sql.on(database);
    }

    @GET
    @Operation(
            operationId = "listExemptWebhooks",
            summary = "List the older webhooks that an unknown key set up",
            description = "Each gets all its app's events, whatever that key could see,"
                    + " until an owner or an operator changes its URL or events.")
    public Uni<ExemptWebhookList> list(@BeanParam PageRequest page) {
        return sql.list(PAGE, ExemptWebhook::of, page.before(), page.rowsToRead())
                .map(rows -> page.of(rows, ExemptWebhook::webhookId))
                .map(found -> new ExemptWebhookList(found.items(), found.cursor()));
    }
}
