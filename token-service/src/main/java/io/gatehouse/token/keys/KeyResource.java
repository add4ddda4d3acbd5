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
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/apps/{appId}")
@Cancellable(false)
@Tag(name = "Keys")
@RolesAllowed({CallerRole.USER, CallerRole.OPERATOR})
public class KeyResource {

    private static final int WEEK_IN_SECONDS = 7 * 24 * 60 * 60;

    private final Keys keys;
    private final Rotations rotations;
    private final AppCopies apps;
    private final CurrentCaller caller;
    private final Clock clock;

    public record KeyRequest(
            @NotBlank @Size(max = 120) String name,
            @Nullable List<String> scopes,
            @Nullable List<String> capabilities,
            @Nullable Instant expiresAt) {}

    public record RotateKeyRequest(
            @Nullable UUID keyId,
            @Nullable @Min(0) @Max(WEEK_IN_SECONDS) Integer graceSeconds,
            @Nullable @Size(max = 200) String reason,

            @Schema(
                    description =
                            "Ends every key in this one's line of rotations, and pauses the webhooks that they made or changed.")
            @Nullable
            Boolean compromised) {}

    public record RotatedKey(
            @NotNull Secret apiKey, @NotNull String message) {}

    public record KeyList(
            @NotNull List<KeyView> keys, @Nullable String cursor) {}

    KeyResource(Keys keys, Rotations rotations, AppCopies apps, CurrentCaller caller, Clock clock) {
        this.keys = keys;
        this.rotations = rotations;
        this.apps = apps;
        this.caller = caller;
        this.clock = clock;
    }

    @GET
    @Path("keys")
    @Operation(operationId = "listKeys", summary = "List an app's keys, newest first")
    public Uni<KeyList> list(@RestPath AppId appId, @BeanParam PageRequest page) {
        return keys.list(appId, caller.get(), page)
                .map(found -> new KeyList(found.map(key -> key.view(clock.instant())), found.cursor()));
    }

    @POST
    @Path("keys")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The key, shown this once")
    @Operation(operationId = "createKey", summary = "Add a named key, with narrower rights or an expiry")
    public Uni<NewKey> add(@RestPath AppId appId, @Valid KeyRequest request) {
        if (request.expiresAt() != null && !request.expiresAt().isAfter(clock.instant())) {
            throw ApiException.invalid("expiresAt", "must be in the future");
        }
        KeyTerms terms =
                KeyTerms.named(request.name().strip(), request.scopes(), request.capabilities(), request.expiresAt());
        return keys.add(appId, caller.get(), terms);
    }

    @DELETE
    @Path("keys/{keyId}")
    @Operation(operationId = "revokeKey", summary = "Revoke one key")
    public Uni<Done> revoke(@RestPath AppId appId, @RestPath UUID keyId) {
        return keys.revoke(new KeyRef(appId, keyId), caller.get()).replaceWith(Done.saying("Key revoked"));
    }

    @POST
    @Path("rotate-key")
    @RolesAllowed({CallerRole.USER, CallerRole.OPERATOR, CallerRole.APP})
    @Operation(operationId = "rotateKey", summary = "Replace a key, at once or after a grace period")
    public Uni<RotatedKey> rotate(@RestPath AppId appId, @Valid RotateKeyRequest request) {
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
