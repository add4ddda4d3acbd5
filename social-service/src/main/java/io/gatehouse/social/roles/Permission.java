package io.gatehouse.social.roles;

import java.util.List;
import java.util.stream.Stream;

public enum Permission {
    CREATE_TOPICS("createTopics"),
    CREATE_POSTS("createPosts"),
    MODERATE_POSTS("moderatePosts"),
    BAN_USERS("banUsers"),
    PIN_TOPICS("pinTopics"),
    LOCK_TOPICS("lockTopics"),
    MANAGE_CATEGORIES("manageCategories"),
    MANAGE_ROLES("manageRoles"),
    MANAGE_MEMBERS("manageMembers");

    final String wireName;

    Permission(String wireName) {
        this.wireName = wireName;
    }

    static List<String> names() {
        return Stream.of(values()).map(permission -> permission.wireName).toList();
    }
}
