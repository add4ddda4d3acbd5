package io.gatehouse.webhook.protocol;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.protocol.Success;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.events.EventLog;
import io.gatehouse.webhook.events.LoggedEvent;
import io.gatehouse.webhook.events.ProtocolEvent;
import io.gatehouse.webhook.subscriptions.Ownership;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/protocol/apps/{appId}")
@Cancellable(false)
@RolesAllowed(CallerRole.APP)
@Tag(name = "Protocol")
public class ProtocolEventResource {

    private static final String SAVE = """
            INSERT INTO saved_cursors (app_id, position, updated_at) VALUES ($1, $2, now())
            ON CONFLICT (app_id) DO UPDATE SET position = $2, updated_at = now()
            RETURNING *""";

    private final Ownership ownership;
    private final EventLog log;
    private final Sql sql;
    private final CurrentCaller caller;

    public record ProtocolCursorRequest(
            @Schema(description = "The `metadata.cursor` of the last event that the app has handled.") @NotBlank
            String cursor) {}

    public record ProtocolCursor(
            @Schema(description = "The app that saved it. All its keys share one cursor.") @NotNull
            AppId appId,

            @Schema(description = "Where the app stopped in its event log. `0` if it has saved none.") @NotNull
            String cursor,

            @Schema(description = "When it was saved. If it never was, when the app was registered.") @NotNull
            Instant updatedAt) {

        static ProtocolCursor of(Row row) {
            return new ProtocolCursor(
                    new AppId(row.getString("app_id")),
                    row.getLong("position").toString(),
                    Sql.instant(row, "updated_at"));
        }
    }

    ProtocolEventResource(Ownership ownership, EventLog log, Pool database, CurrentCaller caller) {
        this.ownership = ownership;
        this.log = log;
        this.sql = Sql.on(database);
        this.caller = caller;
    }

    @GET
    @Path("/events/replay")
    @Operation(
            summary = "Read up to 100 events after a cursor",
            operationId = "protocolReplayEvents",
            description = "Oldest first, and only those that the protocol names."
                    + " A page can be short, so read until one is empty.")
    public Uni<Success<List<ProtocolEvent>>> replay(
            @RestPath @Parameter(description = AppId.DESCRIPTION) String appId,
            @RestQuery
                    @Parameter(
                            description = "The `metadata.cursor` of the last event read."
                                    + " Without it, the log is read from its start.")
                    @Nullable
                    String cursor) {
        long after = LoggedEvent.positionOf(cursor);
        Caller asking = caller.get();
        return ownership
                .app(asking, appId)
                .chain(app -> log.after(
                                app.id(), EventAccess.of(asking), EventLog.View.PROTOCOL, after, PageRequest.MAX_SIZE)
                        .map(events -> ProtocolEvent.of(events, app.id())))
                .map(Success::of);
    }

    @GET
    @Path("/events/cursor")
    @Operation(
            summary = "Read the saved cursor",
            operationId = "protocolGetCursor",
            description = "Pass it to `events/replay` to go on where the app stopped.")
    public Uni<Success<ProtocolCursor>> cursor(@RestPath @Parameter(description = AppId.DESCRIPTION) String appId) {
        return ownership
                .app(caller.get(), appId)
                .chain(app -> sql.first("SELECT * FROM saved_cursors WHERE app_id = $1", ProtocolCursor::of, app.id())
                        .map(saved -> saved.orElse(new ProtocolCursor(app.id(), "0", app.createdAt()))))
                .map(Success::of);
    }

    @POST
    @Path("/events/cursor")
    @Operation(
            summary = "Save a cursor",
            operationId = "protocolSaveCursor",
            description = "The platform only keeps it for the app."
                    + " It changes neither deliveries nor where a replay starts.")
    public Uni<Success<ProtocolCursor>> save(
            @RestPath @Parameter(description = AppId.DESCRIPTION) String appId,
            @NotNull @Valid ProtocolCursorRequest request) {
        long position = LoggedEvent.positionOf(request.cursor());
        return ownership
                .app(caller.get(), appId)
                .chain(app -> sql.one(SAVE, ProtocolCursor::of, app.id(), position))
                .map(Success::of);
    }
}
