package io.gatehouse.token.keys;

import io.gatehouse.common.keys.KeyStatus;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A key as its owner sees it. Scopes and capabilities are given only where the key has narrower ones. */
@Schema(name = "Key")
public record KeyView(
        @NotNull UUID keyId,
        @NotNull String name,
        @NotNull String hint,
        boolean primary,
        @NotNull KeyStatus status,
        @Nullable List<String> scopes,
        @Nullable List<String> capabilities,
        @NotNull Instant createdAt,
        @Nullable Instant expiresAt,
        @Nullable Instant lastUsedAt) {}
