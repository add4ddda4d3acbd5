package io.gatehouse.social.communities;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.Nsid;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.roles.Roles;
import jakarta.validation.constraints.NotBlank;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The lowest role that may do each thing in one collection. */
public record CollectionRule(
        @Schema(description = "The NSID of the collection.") @NotBlank
        String collection,

        @Schema(description = "The lowest role that may add records. Default: any with `createPosts`.") @Nullable
        String canCreate,

        @Schema(
                description =
                        "The lowest role that may read them through this API. Default: all who can see the community.")
        @Nullable
        String canRead,

        @Schema(description = "The lowest role that may replace one. Another's also needs `moderatePosts`.") @Nullable
        String canUpdate,

        @Schema(description = "The lowest role that may delete one. Another's also needs `moderatePosts`.") @Nullable
        String canDelete) {

    /** With each role spelt as the community spells it. */
    CollectionRule checked(List<Role> roles) {
        if (!Nsid.isValid(collection)) {
            throw ApiException.invalid("collectionRules.collection", "must be an NSID, such as com.example.forum.post");
        }
        return new CollectionRule(
                collection,
                nameAmong(roles, "canCreate", canCreate),
                nameAmong(roles, "canRead", canRead),
                nameAmong(roles, "canUpdate", canUpdate),
                nameAmong(roles, "canDelete", canDelete));
    }

    boolean names(Role role) {
        return Stream.of(canCreate, canRead, canUpdate, canDelete).anyMatch(role.name()::equals);
    }

    private static @Nullable String nameAmong(List<Role> roles, String field, @Nullable String name) {
        return name == null
                ? null
                : Roles.among(roles, "collectionRules." + field, name).name();
    }
}
