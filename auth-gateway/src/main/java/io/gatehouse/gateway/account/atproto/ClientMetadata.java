package io.gatehouse.gateway.account.atproto;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The document from which an authorization server learns of this client. */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
public record ClientMetadata(
        @NotNull String clientId,
        @NotNull String clientName,
        @Nullable String clientUri,
        @Nullable String logoUri,
        @Nullable String tosUri,
        @Nullable String policyUri,
        @NotNull String applicationType,
        @NotNull List<String> redirectUris,
        @NotNull List<String> grantTypes,
        @NotNull List<String> responseTypes,
        @NotNull String scope,
        boolean dpopBoundAccessTokens,
        @NotNull String tokenEndpointAuthMethod,
        @Nullable String tokenEndpointAuthSigningAlg,
        @Nullable String jwksUri) {}
