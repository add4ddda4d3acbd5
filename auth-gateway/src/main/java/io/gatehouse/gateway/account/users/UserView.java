package io.gatehouse.gateway.account.users;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.account.identity.Handle;
import jakarta.validation.constraints.NotNull;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A user, as they and the events about them see it. */
@Schema(name = "User")
public record UserView(
        @Schema(description = "The UUIDv5 of the user's DID, in the URL namespace.") @NotNull
        UserId id,

        @Schema(description = "The user's DID, which never changes.") @NotNull
        String did,

        @Schema(description = "Their handle, or `handle.invalid` if it and the DID do not name each other.") @NotNull
        String handle,

        @Schema(description = "The name in their Bluesky profile, if it has one.") @Nullable
        String displayName,

        @Schema(description = "The URL of the picture in their Bluesky profile, if it has one.") @Nullable
        String avatar) {

    public Optional<String> confirmedHandle() {
        return Optional.of(handle).filter(name -> !name.equals(Handle.INVALID.value()));
    }
}
