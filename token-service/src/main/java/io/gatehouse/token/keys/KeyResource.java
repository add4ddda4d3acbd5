package io.gatehouse.token.keys;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.token.apps.AppCopies;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/apps/{appId}")
@Cancellable(false)
@Tag(name = "Keys")
@RolesAllowed({CallerRole.USER, CallerRole.OPERATOR})
public class KeyResource {

    private static final int WEEK_IN_SECONDS = 7 * 24 * 60 * 60;
    private static final String APP_ID = "The app's id.";

    private final Keys keys;
    private final Rotations rotations;
    private final AppCopies apps;
    private final CurrentCaller caller;
    private final Clock clock;

    public record KeyRequest(
            @Schema(description = "What the key is for.") @NotBlank @Size(max = 120)
            String name,

            @Schema(description = "Some of the app's scopes. Without it, the key follows the app's.") @Nullable
            List<String> scopes,

            @Schema(description = "Some of the app's capabilities. Without it, the key follows the app's.") @Nullable
            List<String> capabilities,

            @Schema(description = "When the key stops working, in the future. Without it, never.") @Nullable
            Instant expiresAt) {}

    public record RotateKeyRequest(
            @Schema(description = "The key to replace. Without it, the calling key, or for a person the primary key.")
            @Nullable
            UUID keyId,

            @Schema(description = "How long the old key goes on working, at most 7 days. Without it, not at all.")
            @Nullable
            @Min(0)
            @Max(WEEK_IN_SECONDS)
            Integer graceSeconds,

            @Schema(description = "Why, for the audit log.") @Nullable @Size(max = 200)
            String reason,

            @Schema(
                    description =
                            "Ends every key in this one's line of rotations, and pauses the webhooks that they made or changed.")
            @Nullable
            Boolean compromised) {}

    public record RotatedKey(
            @Schema(description = "The new key. It is shown only this once.") @NotNull
            Secret apiKey,

            @Schema(description = "What to do next, for a person to read.") @NotNull
            String message) {}

    public record KeyList(
            @Schema(description = "The keys, newest first.") @NotNull
            List<KeyView> keys,

            @Schema(description = "Asks for the next page. Absent on the last.") @Nullable
            String cursor) {}

    KeyResource(Keys keys, Rotations rotations, AppCopies apps, CurrentCaller caller, Clock clock) {
        this.keys = keys;
        this.rotations = rotations;
        this.apps = apps;
        this.caller = caller;
        this.clock = clock;
    }

    @GET
    @Path("keys")
    @Operation(
            operationId = "listKeys",
            summary = "List an app's keys, newest first",
            description = "Keys that no longer work are listed too. No key itself is shown, only its hint.")
    public Uni<KeyList> list(
            @Parameter(description = APP_ID) @RestPath AppId appId,
            @Parameter(description = "True for only the keys that were reported as leaked, false for only the others.")
                    @RestQuery
                    @Schema(implementation = Boolean.class)
                    @Nullable
                    String reported,
            @BeanParam PageRequest page) {
        return keys.list(appId, caller.get(), flag("reported", reported), page)
                .map(found -> new KeyList(found.map(key -> key.view(clock.instant())), found.cursor()));
    }

    @POST
    @Path("keys")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The key, shown this once")
    @Operation(
            operationId = "createKey",
            summary = "Add a named key, with narrower rights or an expiry",
            description = "The key is shown only in this answer. It can never do more than its app.")
    public Uni<NewKey> add(@Parameter(description = APP_ID) @RestPath AppId appId, @Valid KeyRequest request) {
        if (request.expiresAt() != null && !request.expiresAt().isAfter(clock.instant())) {
            throw ApiException.invalid("expiresAt", "must be in the future");
        }
        KeyTerms terms =
                KeyTerms.named(request.name().strip(), request.scopes(), request.capabilities(), request.expiresAt());
        return keys.add(appId, caller.get(), terms);
    }

    @DELETE
    @Path("keys/{keyId}")
    @Operation(
            operationId = "revokeKey",
            summary = "Revoke one key",
            description =
                    "Once this has answered 200, no gateway accepts the key. The app and its other keys go on working.")
    public Uni<Done> revoke(
            @Parameter(description = APP_ID) @RestPath AppId appId,
            @Parameter(description = "The key's id.") @RestPath UUID keyId) {
        return keys.revoke(new KeyRef(appId, keyId), caller.get()).replaceWith(Done.saying("Key revoked"));
    }

    @POST
    @Path("rotate-key")
    @RolesAllowed({CallerRole.USER, CallerRole.OPERATOR, CallerRole.APP})
    @Operation(
            operationId = "rotateKey",
            summary = "Replace a key, at once or after a grace period",
            description =
                    "The new key has the old one's name, rights and expiry. A key can rotate only itself. A person can rotate any, and so also gets a new key for one that was reported as leaked.")
    public Uni<RotatedKey> rotate(
            @Parameter(description = APP_ID) @RestPath AppId appId, @Valid RotateKeyRequest request) {
        Caller asking = caller.get();
        Duration grace = Duration.ofSeconds(requireNonNullElse(request.graceSeconds(), 0));
        boolean compromised = requireNonNullElse(request.compromised(), false);
        if (compromised && !grace.isZero()) {
            throw ApiException.invalid("graceSeconds", "must be 0 for a key that is compromised");
        }
        return Panache.withSession(() -> apps.get(appId, asking))
                .map(app -> new Rotations.Rotation(
                        appId,
                        keyMeant(asking, request),
                        grace,
                        compromised,
                        asking instanceof Caller.App,
                        Cause.of(asking, request.reason())))
                .chain(rotations::rotate)
                .chain(successor -> advice(compromised).map(message -> new RotatedKey(successor.apiKey(), message)));
    }

    /** Quarkus would take any other word for false. */
    private static @Nullable Boolean flag(String name, @Nullable String given) {
        if (given != null && !given.matches("(?i)true|false")) {
            throw ApiException.invalid(name, "must be true or false");
        }
        return given == null ? null : Boolean.valueOf(given);
    }

    /** Never an error, or the new key would be lost. */
    private Uni<String> advice(boolean compromised) {
        String store = "Store the new api_key securely.";
        return compromised
                ? rotations
                        .awaitWebhooksPaused()
                        .map(
                                paused -> store
                                        + (paused
                                                ? " Webhooks that the old keys made or changed are paused until the app's owner resumes them."
                                                : " Webhooks that the old keys made or changed are not paused yet, because Kafka is away: pause them yourself."))
                : Uni.createFrom().item(store);
    }

    /** A narrow key that could rotate a wider one would get hold of its successor. */
    private static @Nullable UUID keyMeant(Caller asking, RotateKeyRequest request) {
        if (!(asking instanceof Caller.App app)) {
            return request.keyId();
        }
        if (request.keyId() != null && !request.keyId().equals(app.keyId())) {
            throw ApiException.forbidden(
                    "not_own_key", "A key can rotate only itself. The app's owner can rotate any.");
        }
        return app.keyId();
    }
}
