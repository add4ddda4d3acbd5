package io.gatehouse.common.auth;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.Collection;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.eclipse.microprofile.jwt.JsonWebToken;
import org.jspecify.annotations.Nullable;

/** Who is behind a request to a service, as its JWT says. */
public sealed interface Caller {

    /** The name under which the audit log records this caller. */
    String actor();

    /** Whether this is the app itself, one of its team or an operator. Anyone else is told that the app does not exist. */
    default boolean speaksFor(AppId app, Collection<UserId> team) {
        return this instanceof Operator
                || (this instanceof User user && team.contains(user.id()))
                || (this instanceof App self && self.id().equals(app));
    }

    /** Whether the caller's own rights reach this far. Only a key has rights of its own in our services. */
    default boolean holds(Rights needed) {
        return !(this instanceof App key) || key.rights().cover(needed);
    }

    /** The person behind the request, if one is signed in. */
    default Optional<UserId> person() {
        if (this instanceof User user) {
            return Optional.of(user.id());
        }
        return this instanceof Operator operator ? Optional.ofNullable(operator.user()) : Optional.empty();
    }

    /** Has no user when the operator key was used. */
    record Operator(@Nullable UserId user) implements Caller {
        @Override
        public String actor() {
            return user == null ? "operator" : "operator:" + user;
        }
    }

    record User(UserId id) implements Caller {
        @Override
        public String actor() {
            return "user:" + id;
        }
    }

    /**
     * The gateway has already checked the key's status, and its rights against the route's needs.
     *
     * @param keyLine shared by the keys that replaced one another
     * @param narrowed whether the key's own capabilities, and not the app's, bound the users' events that it reaches
     */
    record App(AppId id, UUID keyId, UUID keyLine, boolean primaryKey, Rights rights, boolean narrowed)
            implements Caller {
        @Override
        public String actor() {
            return "app:" + id;
        }
    }

    record Service(String clientId) implements Caller {
        @Override
        public String actor() {
            return "service:" + clientId;
        }
    }

    record Guest() implements Caller {
        @Override
        public String actor() {
            return "anonymous";
        }
    }

    static Caller of(JsonWebToken jwt) {
        String subject = jwt.getSubject();
        return switch (String.join(",", jwt.getGroups())) {
            case CallerRole.OPERATOR -> new Operator(UserId.parse(subject).orElse(null));
            case CallerRole.USER -> new User(UserId.of(subject));
            case CallerRole.APP ->
                new App(
                        new AppId(subject),
                        UUID.fromString(jwt.getClaim("key_id")),
                        UUID.fromString(jwt.<String>claim("key_line").orElse(jwt.getClaim("key_id"))),
                        JsonValue.TRUE.equals(jwt.getClaim("primary_key")),
                        rightsIn(jwt),
                        JsonValue.TRUE.equals(jwt.getClaim("narrowed")));
            case CallerRole.SERVICE, CallerRole.GATEWAY, CallerRole.REGISTRY -> new Service(subject);
            default -> new Guest();
        };
    }

    static Rights rightsIn(JsonWebToken jwt) {
        Collection<JsonString> capabilities = jwt.getClaim("capabilities");
        return new Rights(
                Stream.of(jwt.<String>getClaim("scope").split(" "))
                        .filter(scope -> !scope.isEmpty())
                        .toList(),
                capabilities.stream().map(JsonString::getString).toList());
    }
}
