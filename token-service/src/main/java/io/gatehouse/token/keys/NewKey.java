package io.gatehouse.token.keys;

import io.gatehouse.common.secrets.Secret;
import jakarta.validation.constraints.NotNull;

/** A key at the one moment when we know it. */
public record NewKey(@NotNull KeyView key, @NotNull Secret apiKey) {}
