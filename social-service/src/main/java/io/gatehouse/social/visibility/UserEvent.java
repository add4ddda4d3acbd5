package io.gatehouse.social.visibility;

import io.gatehouse.common.ids.UserId;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * An event for the apps of one user.
 *
 * @param reveals everything that it tells about anyone
 * @param erasureKeys what it is erased with
 */
public record UserEvent(String type, UserId user, Object data, List<Fact> reveals, List<String> erasureKeys) {

    /** Something about a user that one of their switches governs. */
    public record Fact(UserId about, Switch governedBy) {}

    public static UserEvent of(String type, UserId user, Switch governedBy, Object data) {
        return new UserEvent(type, user, data, List.of(), List.of()).alsoRevealing(user, governedBy);
    }

    public UserEvent alsoRevealing(UserId other, Switch governedBy) {
        return new UserEvent(
                type, user, data, plus(reveals, new Fact(other, governedBy)), plus(erasureKeys, ErasureKeys.of(other)));
    }

    public UserEvent erasedWith(UUID post) {
        return new UserEvent(type, user, data, reveals, plus(erasureKeys, ErasureKeys.ofPost(post)));
    }

    /** For the news of a deletion. */
    public UserEvent neverErased() {
        return new UserEvent(type, user, data, reveals, List.of());
    }

    private static <T> List<T> plus(List<T> items, T more) {
        return Stream.concat(items.stream(), Stream.of(more)).distinct().toList();
    }
}
