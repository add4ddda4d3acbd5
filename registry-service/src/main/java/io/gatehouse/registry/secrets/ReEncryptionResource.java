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

    /** It is done when every store has all of its values under one and the same key. */
    public record ReEncryptionReport(boolean done, @NotNull List<SealedStore> stores) {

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
            summary = "Re-encrypt stored secrets under the first key of the ring; repeat until it is done")
    public Uni<ReEncryptionReport> reEncrypt() {
        return Uni.combine().all().unis(advance(token), advance(webhook)).with(ReEncryptionReport::of);
    }

    private static Uni<Progress> advance(ServiceClient service) {
        return service.post("/internal/re-encryption", Map.of(), Progress.class);
    }
}
