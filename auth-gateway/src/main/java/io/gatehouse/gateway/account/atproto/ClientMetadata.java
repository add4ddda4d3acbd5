package io.gatehouse.gateway.account.atproto;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The document from which an authorization server learns of this client. */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
public record ClientMetadata(
        @Schema(description = "This document's URL. On loopback, the protocol's `http://localhost` id.") @NotNull
        String clientId,

        @Schema(description = "The platform's name, for the server's consent page.") @NotNull
        String clientName,

        @Schema(description = "The platform's URL. Absent on loopback.") @Nullable
        String clientUri,

        @Schema(description = "The URL of the platform's logo, if one is set.") @Nullable
        String logoUri,

        @Schema(description = "The URL of the platform's terms of service, if one is set.") @Nullable
        String tosUri,

        @Schema(description = "The URL of the platform's privacy policy, if one is set.") @Nullable
        String policyUri,

        @Schema(description = "`web`, or `native` on loopback.") @NotNull
        String applicationType,

        @Schema(description = "The one callback to which a server sends the user back.") @NotNull
        List<String> redirectUris,

        @Schema(description = "Always `authorization_code` and `refresh_token`.") @NotNull
        List<String> grantTypes,

        @Schema(description = "Always `code` alone.") @NotNull
        List<String> responseTypes,

        @Schema(description = "All that the platform may ask of a user's server, separated by spaces.") @NotNull
        String scope,

        @Schema(description = "Always true: each token is bound to a key by DPoP.")
        boolean dpopBoundAccessTokens,

        @Schema(description = "`private_key_jwt`, or `none` on loopback.") @NotNull
        String tokenEndpointAuthMethod,

        @Schema(description = "`ES256`. Absent on loopback.") @Nullable
        String tokenEndpointAuthSigningAlg,

        @Schema(description = "Where the client's public keys are. Absent on loopback.") @Nullable
        String jwksUri) {}
