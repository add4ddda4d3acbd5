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
        @Schema(description = "The app's record. Others see it without its owner, metadata, webhook and redirect URIs.")
        @NotNull
        Registration registration,

        @Schema(description = "What the app declared. Others see it without its webhooks and metadata.") @NotNull
        Manifest manifest,

        @Schema(description = "The scopes that the app holds, of those that the protocol names.") @NotNull
        List<String> issuedScopes,

        @Schema(description = "The capabilities that the app holds, of those that the protocol names.") @NotNull
        List<String> issuedCapabilities,

        @Schema(description = "Where the app stands. Only when it is read or listed.") @Nullable
        AppStatus status,

        @Schema(description = "The new key. Only after a registration or a rotation.") @Nullable
        AppCredentials credentials,

        @Schema(description = "True after a revocation, and otherwise absent.") @Nullable
        Boolean revoked) {

    public record AppCredentials(
            @Schema(description = "The app's key, for `x-protocol-app-token`. It is shown only this once.") @NotNull
            Secret appToken) {}
}
