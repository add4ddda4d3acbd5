package io.gatehouse.token.diagnostics;

import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.token.apps.AppCopies;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.time.Clock;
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

@Path("/api/v1/apps/{appId}")
@Cancellable(false)
@Tag(name = "Apps")
@RolesAllowed({CallerRole.APP, CallerRole.USER, CallerRole.OPERATOR})
public class RequestStatsResource {

    private final AppCopies apps;
    private final RequestLog log;
    private final CurrentCaller caller;
    private final Clock clock;

    RequestStatsResource(AppCopies apps, RequestLog log, CurrentCaller caller, Clock clock) {
        this.apps = apps;
        this.log = log;
        this.caller = caller;
        this.clock = clock;
    }

    @GET
    @Path("requests")
    @Operation(
            operationId = "getRequestStats",
            summary = "Count an app's requests by hour, outcome and key",
            description =
                    "A request made with a JWT or a user's access token counts under the key that got the token. The counts are a few seconds behind, and go back 30 days.")
    public Uni<RequestStats> get(
            @Parameter(description = "The app's id.") @RestPath AppId appId,
            @Parameter(description = "The last 24 hours (the default), 7 days or 30 days.")
                    @RestQuery
                    @Schema(enumeration = {"day", "week", "month"})
                    @Nullable
                    String period,
            @Parameter(description = "Counts only the key with this id. The word none stands for a public client.")
                    @RestQuery
                    @Nullable
                    String keyId) {
        Caller asking = caller.get();
        List<Instant> hours = Period.named(period).hours(clock.instant());
        KeyRef only = keyId == null || keyId.isBlank() ? null : keyNamed(appId, keyId.strip());
        return Panache.withSession(() -> apps.get(appId, asking))
                .call(() -> requireKnown(only))
                .chain(() -> log.statsOf(appId, only, hours))
                .map(stats -> asking instanceof Caller.App ? stats.withoutNames() : stats);
    }

    private static KeyRef keyNamed(AppId app, String keyId) {
        return keyId.equalsIgnoreCase("none")
                ? KeyRef.keyless(app)
                : Sql.idOf(keyId)
                        .map(id -> new KeyRef(app, id))
                        .orElseThrow(() -> ApiException.invalid("keyId", "must be the UUID of a key, or none"));
    }

    /** A mistyped id must not look like a key that nothing uses any more. */
    private Uni<?> requireKnown(@Nullable KeyRef key) {
        if (key == null || key.namesNoKey()) {
            return Uni.createFrom().voidItem();
        }
        return log.knows(key).invoke(known -> {
            if (!known) {
                throw ApiException.notFound("key_not_found", "The app has no such key.");
            }
        });
    }
}
