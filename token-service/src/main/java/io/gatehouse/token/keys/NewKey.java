package io.gatehouse.token.keys;

import io.gatehouse.common.secrets.Secret;
import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A key at the one moment when we know it. */
public record NewKey(
        @Schema(description = "What the list of keys shows of it.") @NotNull
        KeyView key,

        @Schema(description = "The key itself. It is shown only this once.") @NotNull
        Secret apiKey) {}
