package io.gatehouse.webhook.alerts;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.secrets.Secret;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;

/** The token is the only proof, since whoever reads an address's mail need have no account. */
@Path("/api/v1/alert-addresses/confirm")
@Cancellable(false)
@RolesAllowed(CallerRole.GUEST)
@Tag(name = "Alerts")
public class ConfirmationResource {

    private final AlertAddresses addresses;
    private final CurrentCaller caller;

    public record AlertConfirmation(
            @Schema(description = "The `token` in the link of the latest confirmation mail.") @NotNull
            String token) {}

    ConfirmationResource(AlertAddresses addresses, CurrentCaller caller) {
        this.addresses = addresses;
        this.caller = caller;
    }

    @POST
    @Operation(
            summary = "Confirm an alert address, with the token that it was mailed",
            operationId = "confirmAlertAddress",
            description = "It needs no credential. A token holds for 3 days, or until a newer one is mailed.")
    public Uni<Done> confirm(@NotNull @Valid AlertConfirmation confirmation) {
        return addresses
                .confirm(Cause.of(caller.get()), new Secret(confirmation.token().strip()))
                .replaceWith(Done.saying("The address gets the app's alerts from now on."));
    }
}
