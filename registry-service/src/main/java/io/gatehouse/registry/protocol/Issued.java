package io.gatehouse.registry.protocol;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.secrets.Secret;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An app under {@code /protocol}. Each route adds at most one of the last three fields. */
@Schema(name = "ProtocolApp")
public record Issued(
        @NotNull Registration registration,
        @NotNull Manifest manifest,
        @NotNull List<String> issuedScopes,
        @NotNull List<String> issuedCapabilities,
        @Nullable AppStatus status,
        @Nullable AppCredentials credentials,
        @Nullable Boolean revoked) {

    public record AppCredentials(@NotNull Secret appToken) {}
}
