package io.gatehouse.social.roles;

import io.gatehouse.common.errors.ApiException;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A role of a community's own making. None is an admin's, as the admins record would give its holders all of Admin. */
public record RoleDefinition(
        @Schema(description = "Its rank, from 11 to 100, and so below Admin. Moderator has 20 and Member 30.")
        @NotNull
        @Min(11)
        @Max(100)
        Integer priority,

        @Schema(description = "What it allows, such as `createPosts`: any that the built-in roles have.") @NotNull
        List<String> permissions) {

    public Role named(String name) {
        if (!name.matches("\\p{L}[\\p{L}\\p{N} _-]{0,30}[\\p{L}\\p{N}]") || name.equalsIgnoreCase("Operator")) {
            throw ApiException.invalid("role", "must be 2 to 32 letters, digits, spaces or hyphens, and not Operator");
        }
        if (!Permission.names().containsAll(permissions)) {
            throw ApiException.invalid("permissions", "must list only: " + String.join(", ", Permission.names()));
        }
        return new Role(name, priority, permissions.stream().distinct().toList());
    }
}
