package io.gatehouse.webhook.alerts;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.apps.AppCopies;
import io.gatehouse.webhook.apps.AppCopy;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;

/** Not for an app's keys: one that has leaked must not silence the alerts, nor have the platform mail strangers. */
@Path("/api/v1/apps/{appId}/alert-addresses")
@Cancellable(false)
@RolesAllowed({CallerRole.USER, CallerRole.OPERATOR})
@Tag(name = "Alerts")
public class AlertAddressResource {

    private static final String APP_ID = "The app's id.";

    private final AppCopies apps;
    private final AlertAddresses addresses;
    private final Smtp smtp;
    private final CurrentCaller current;

    public record NewAlertAddress(
            @Schema(description = "One e-mail address, in ASCII.") @NotNull
            String address) {}

    public record AlertAddressAdded(
            @Schema(description = "The address, new or as it already was.") @NotNull
            AlertAddress alertAddress) {}

    public record AlertAddressList(
            @Schema(description = "The app's addresses, oldest first.") @NotNull
            List<AlertAddress> alertAddresses,

            @Schema(description = "False if this platform sends no mail.")
            boolean mailEnabled) {}

    AlertAddressResource(AppCopies apps, AlertAddresses addresses, Smtp smtp, CurrentCaller current) {
        this.apps = apps;
        this.addresses = addresses;
        this.smtp = smtp;
        this.current = current;
    }

    @GET
    @Operation(
            summary = "List an app's alert addresses",
            operationId = "listAlertAddresses",
            description =
                    "They are mailed when a webhook fails or is disabled, and when a key has leaked or is about to expire.")
    public Uni<AlertAddressList> list(@Parameter(description = APP_ID) @RestPath AppId appId) {
        return apps.require(current.get(), appId)
                .chain(() -> addresses.of(appId))
                .map(found -> new AlertAddressList(found, smtp.isOn()));
    }

    @POST
    @ResponseStatus(202)
    @Operation(
            summary = "Add an alert address, and mail it a link to confirm",
            operationId = "addAlertAddress",
            description = "An app can have 5. Adding one again that is not confirmed yet sends it a new link.")
    @APIResponse(responseCode = "202", description = "The address. It gets alerts once it is confirmed.")
    public Uni<AlertAddressAdded> add(
            @Parameter(description = APP_ID) @RestPath AppId appId, @NotNull @Valid NewAlertAddress request) {
        Caller caller = current.get();
        return apps.require(caller, appId)
                .invoke(AppCopy::requireNotRevoked)
                .invoke(this::requireMail)
                .chain(() ->
                        addresses.add(appId, Cause.of(caller), request.address().strip()))
                .map(AlertAddressAdded::new);
    }

    @DELETE
    @Path("/{addressId}")
    @Operation(
            summary = "Remove an alert address",
            operationId = "removeAlertAddress",
            description = "It gets no more mail, not even what is still waiting to be sent.")
    public Uni<Done> remove(
            @Parameter(description = APP_ID) @RestPath AppId appId,
            @Parameter(description = "The address's id.") @RestPath String addressId) {
        Caller caller = current.get();
        return apps.require(caller, appId)
                .chain(() -> addresses.remove(appId, Cause.of(caller), addressId))
                .replaceWith(Done.saying("The address gets no more alerts."));
    }

    private void requireMail() {
        if (!smtp.isOn()) {
            throw ApiException.conflict("mail_not_configured", "This platform sends no mail: it has no SMTP server.");
        }
    }
}
