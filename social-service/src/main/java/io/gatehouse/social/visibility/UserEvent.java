package io.gatehouse.social.visibility;

import io.gatehouse.common.ids.UserId;
import java.util.List;
import java.util.stream.Stream;

/**
 * An event for the apps of one user.
 *
 * @param reveals everything that it tells about anyone
 */
public record UserEvent(String type, UserId user, Object data, List<Fact> reveals) {
    /** Something about a user that one of their switches governs. */
    public record Fact(UserId about, Switch governedBy) {}

    public static UserEvent of(String type, UserId user, Switch governedBy, Object data) {
        return new UserEvent(type, user, data, List.of(new Fact(user, governedBy)));
    }

    public UserEvent alsoRevealing(UserId other, Switch governedBy) {
        return new UserEvent(
                type,
                user,
                data,
                Stream.concat(reveals.stream(), Stream.of(new Fact(other, governedBy)))
                        .toList());
    }
}
