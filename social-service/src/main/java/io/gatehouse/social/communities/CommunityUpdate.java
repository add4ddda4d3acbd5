package io.gatehouse.social.communities;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Nsid;
import io.gatehouse.social.fields.Text;
import io.gatehouse.social.repos.Lexicons;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What is left out stays as it is. An empty description removes it. */
public record CommunityUpdate(
        @Schema(description = "The name that people see, in at most 64 characters.") @Nullable
        String displayName,

        @Schema(description = "What the community is for, in at most 512 characters. Empty text removes it.") @Nullable
        String description,

        @Schema(description = "Anyone can join an `open` one. In an `admin-approved` one, they ask and wait.") @Nullable
        CommunityType type,

        @Schema(description = "Replaces its places in apps: each app's own reference, by app id. At most 50.") @Nullable
        Map<String, String> spaces,

        @Schema(description = "Replaces the NSIDs in which members may write records. At most 50.") @Nullable
        List<String> collections) {

    private static final int MAX_SPACES = 50;

    private static final int MAX_COLLECTIONS = 50;

    CommunityProfile profileOf(Community current) {
        return CommunityProfile.checked(
                requireNonNullElse(displayName, current.displayName()),
                description == null ? current.description() : description,
                requireNonNullElse(type, current.type()),
                current.createdAt());
    }

    Map<String, String> spacesOf(Community current) {
        if (spaces == null) {
            return current.spaces();
        }
        if (spaces.size() > MAX_SPACES || !spaces.keySet().stream().allMatch(AppId::isValid)) {
            throw ApiException.invalid("spaces", "must have at most " + MAX_SPACES + " keys, each an app's id");
        }
        Map<String, String> checked = new TreeMap<>();
        spaces.forEach((app, reference) -> checked.put(app, Text.line("spaces." + app, reference, 2048)));
        return checked;
    }

    List<String> collectionsOf(Community current) {
        if (collections == null) {
            return current.collections();
        }
        List<String> names = collections.stream().map(String::strip).distinct().toList();
        if (names.size() > MAX_COLLECTIONS || !names.stream().allMatch(Nsid::isValid)) {
            throw ApiException.invalid(
                    "collections", "must list at most " + MAX_COLLECTIONS + " NSIDs, such as com.example.forum.post");
        }
        names.stream().filter(Lexicons::isReserved).findFirst().ifPresent(name -> {
            throw ApiException.invalid("collections", "must not hold " + name + ", which only the platform writes");
        });
        return names;
    }
}
