package io.gatehouse.social.roles;

import io.vertx.mutiny.sqlclient.Row;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A rank in a community. The lower its priority, the higher it stands. */
@Schema(name = "CommunityRole")
public record Role(
        @Schema(description = "What the role is called, such as `Owner` or `Moderator`.")
        String name,

        @Schema(description = "Its rank. The lower the number, the higher it stands: an Owner has 0.")
        int priority,

        @Schema(description = "What it allows, such as `createPosts`. `*` is everything.")
        List<String> permissions) {
    public static final String EVERY_PERMISSION = "*";

    public static final Role MEMBER =
            new Role("Member", 30, List.of()).with(Permission.CREATE_TOPICS, Permission.CREATE_POSTS);
    public static final Role MODERATOR = new Role("Moderator", 20, MEMBER.permissions)
            .with(Permission.MODERATE_POSTS, Permission.BAN_USERS, Permission.PIN_TOPICS, Permission.LOCK_TOPICS);
    public static final Role ADMIN = new Role("Admin", 10, MODERATOR.permissions)
            .with(Permission.MANAGE_CATEGORIES, Permission.MANAGE_ROLES, Permission.MANAGE_MEMBERS);
    public static final Role OWNER = new Role("Owner", 0, List.of(EVERY_PERMISSION));

    /** What every community starts with. */
    public static final List<Role> DEFAULTS = List.of(OWNER, ADMIN, MODERATOR, MEMBER);

    /** Null for a row that joined no role. */
    public static @Nullable Role in(Row row) {
        return row.getValue("role") == null ? null : read(row);
    }

    static Role read(Row row) {
        return new Role(
                row.getString("role"), row.getInteger("priority"), List.of(row.getArrayOfStrings("permissions")));
    }

    public boolean allows(Permission permission) {
        return permissions.contains(EVERY_PERMISSION) || permissions.contains(permission.wireName);
    }

    public boolean outranks(Role other) {
        return priority < other.priority;
    }

    public boolean owns() {
        return priority == OWNER.priority;
    }

    /** Whether its holders are listed in the community's admins record. */
    public boolean administers() {
        return priority <= ADMIN.priority;
    }

    private Role with(Permission... more) {
        return new Role(
                name,
                priority,
                Stream.concat(permissions.stream(), Stream.of(more).map(each -> each.wireName))
                        .toList());
    }
}
