package io.gatehouse.gateway.account.users;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.account.identity.Handle;
import jakarta.validation.constraints.NotNull;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A user, as they and the events about them see it.
 *
 * @param handle {@code handle.invalid} when the account has none that is confirmed both ways
 */
@Schema(name = "User")
public record UserView(
        @NotNull UserId id,
        @NotNull String did,
        @NotNull String handle,
        @Nullable String displayName,
        @Nullable String avatar) {

    public Optional<String> confirmedHandle() {
        return Optional.of(handle).filter(name -> !name.equals(Handle.INVALID.value()));
    }
}
