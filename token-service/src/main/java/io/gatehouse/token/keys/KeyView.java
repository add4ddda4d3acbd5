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
        @Schema(description = "The key's id, which is no secret.") @NotNull
        UUID keyId,

        @Schema(description = "What the key is for. Its successors keep it.") @NotNull
        String name,

        @Schema(description = "The key's prefix and its last four characters.") @NotNull
        String hint,

        @Schema(description = "Whether it is the app's primary key now. Only that key can revoke the app.")
        boolean primary,

        @Schema(
                description =
                        "Only an `active` key and one in its `grace` work. A key that was reported as leaked is `revoked`.")
        @NotNull
        KeyStatus status,

        @Schema(description = "Its own scopes. Absent if it follows the app's.") @Nullable
        List<String> scopes,

        @Schema(description = "Its own capabilities. Absent if it follows the app's.") @Nullable
        List<String> capabilities,

        @Schema(description = "When it was made.") @NotNull Instant createdAt,

        @Schema(description = "When it expires, or when its grace ends. Absent if it has no end.") @Nullable
        Instant expiresAt,

        @Schema(description = "About when it was last used. Absent if it never was.") @Nullable
        Instant lastUsedAt,

        @Schema(description = "When a successor took its place.") @Nullable
        Instant replacedAt,

        @Schema(description = "When a report that it had leaked ended it.") @Nullable
        Instant reportedAt) {}
