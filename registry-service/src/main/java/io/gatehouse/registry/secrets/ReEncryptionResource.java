package io.gatehouse.registry.secrets;

import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.secrets.ReEncryption.Progress;
import io.gatehouse.common.secrets.ReEncryption.SealedStore;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.server.Cancellable;

/** Has the services that store secrets move them under the newest encryption key. */
@Path("/api/v1/admin/encryption-keys/re-encrypt")
@Cancellable(false)
@Tag(name = "Operators")
@RolesAllowed(CallerRole.OPERATOR)
public class ReEncryptionResource {

    private final ServiceClient token;
    private final ServiceClient webhook;

    public record ReEncryptionReport(
            @Schema(description = "True when every store has all its values under one and the same key.")
            boolean done,

            @Schema(description = "How far each encrypted column of token-service and webhook-service has come.")
            @NotNull
            List<SealedStore> stores) {

        static ReEncryptionReport of(Progress one, Progress other) {
            List<SealedStore> stores = Stream.concat(one.stores().stream(), other.stores().stream())
                    .toList();
            String keyId = stores.get(0).keyId();
            return new ReEncryptionReport(
                    stores.stream()
                            .allMatch(store ->
                                    store.remaining() == 0 && store.keyId().equals(keyId)),
                    stores);
        }
    }

    ReEncryptionResource(ServiceClient.Factory clients) {
        this.token = clients.to("token");
        this.webhook = clients.to("webhook");
    }

    @POST
    @Operation(
            operationId = "reEncrypt",
            summary = "Re-encrypt stored secrets under the first key of the ring; repeat until it is done",
            description = "Each call does one batch of each column, and the rest goes on in the background.")
    public Uni<ReEncryptionReport> reEncrypt() {
        return Uni.combine().all().unis(advance(token), advance(webhook)).with(ReEncryptionReport::of);
    }

    private static Uni<Progress> advance(ServiceClient service) {
        return service.post("/internal/re-encryption", Map.of(), Progress.class);
    }
}
