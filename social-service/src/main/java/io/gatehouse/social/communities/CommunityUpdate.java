package io.gatehouse.social.communities;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Nsid;
import io.gatehouse.social.fields.Text;
import io.gatehouse.social.repos.DataModel;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.roles.CallerPermissions;
import io.gatehouse.social.roles.Role;
import jakarta.validation.Valid;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What is left out stays as it is. An empty description removes it. */
public record CommunityUpdate(
        @Schema(description = "The name that people see, in at most 64 bytes of UTF-8.") @Nullable
        String displayName,

        @Schema(description = "What the community is for, in at most 512 bytes of UTF-8. Empty text removes it.")
        @Nullable
        String description,

        @Schema(description = "Its rules of conduct, in at most 3,000 bytes of UTF-8. Empty text removes them.")
        @Nullable
        String guidelines,

        @Schema(
                description =
                        "Its picture: the `blob` of an uploaded PNG or JPEG of up to 1,000,000 bytes. `{}` removes it.")
        @Nullable
        ObjectNode avatar,

        @Schema(description = "Its wide picture, given as `avatar` is.") @Nullable
        ObjectNode banner,

        @Schema(description = CommunityType.DESCRIPTION) @Nullable
        CommunityType type,

        @Schema(description = "Replaces its places in apps: each app's own reference, by app id. At most 50.") @Nullable
        Map<String, String> spaces,

        @Schema(description = "Replaces the NSIDs in which members may write records. At most 50.") @Nullable
        List<String> collections,

        @Schema(description = "Replaces the rules of who may do what in which collection. At most 50.") @Nullable
        List<@Valid CollectionRule> collectionRules) {

    private static final int MAX_SPACES = 50;

    private static final int MAX_COLLECTIONS = 50;

    private static final int MAX_IMAGE_BYTES = 1_000_000;

    /** The fields of the profile record that change, with null for those that go. */
    ObjectNode profileChanges() {
        Text.requireBytes("displayName", displayName, CommunityProfile.NAME_BYTES);
        Text.requireBytes("description", description, CommunityProfile.DESCRIPTION_BYTES);
        Text.requireBytes("guidelines", guidelines, CommunityProfile.GUIDELINES_BYTES);
        ObjectNode changes = JsonNodeFactory.instance.objectNode();
        if (displayName != null) {
            changes.put("displayName", Text.line("displayName", displayName, CommunityProfile.NAME_BYTES));
        }
        if (description != null) {
            changes.put("description", Text.optional("description", description, CommunityProfile.DESCRIPTION_BYTES));
        }
        if (guidelines != null) {
            changes.put("guidelines", Text.optional("guidelines", guidelines, CommunityProfile.GUIDELINES_BYTES));
        }
        if (avatar != null) {
            changes.set("avatar", image("avatar", avatar));
        }
        if (banner != null) {
            changes.set("banner", image("banner", banner));
        }
        return type == null ? changes : changes.put("type", type.toString());
    }

    List<CollectionRule> rulesOf(Community current, List<Role> roles) {
        if (collectionRules == null) {
            return current.collectionRules();
        }
        long named = collectionRules.stream()
                .map(CollectionRule::collection)
                .distinct()
                .count();
        if (named > MAX_COLLECTIONS || named < collectionRules.size()) {
            throw ApiException.invalid(
                    "collectionRules", "must have at most " + MAX_COLLECTIONS + " rules, each for another collection");
        }
        return collectionRules.stream().map(rule -> rule.checked(roles)).toList();
    }

    /** Or whoever may edit the community could open what is closed to them, or to the public. */
    void requireRankOf(CallerPermissions caller, Community current, List<Role> roles) {
        if (current.type() == CommunityType.PRIVATE && type != null && type != CommunityType.PRIVATE) {
            caller.requireRank(Role.ADMIN, "make a private community public");
        }
        List<CollectionRule> next = rulesOf(current, roles);
        current.collectionRules().stream()
                .filter(rule -> !next.contains(rule))
                .forEach(rule -> roles.stream()
                        .filter(rule::names)
                        .forEach(role -> caller.requireRank(role, "change the rule for " + rule.collection())));
    }

    private static JsonNode image(String field, ObjectNode blob) {
        if (blob.isEmpty()) {
            return blob.nullNode();
        }
        if (!DataModel.isBlob(blob)
                || !blob.path("mimeType").asText().matches("image/(png|jpeg)")
                || blob.path("size").asLong() > MAX_IMAGE_BYTES) {
            throw ApiException.invalid(field, "must be the blob of an uploaded PNG or JPEG of at most 1,000,000 bytes");
        }
        return DataModel.checked(field, blob);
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
