package io.gatehouse.gateway.portal.apps;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.audit.AuditEntry;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.portal.page.JsonLayout;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An entry of the audit log, in words. */
public record AuditLine(
        Instant at,
        String what,
        @Nullable String subject,
        String who,
        String actor,
        @Nullable String reason,
        String details) {
    private static final List<String> SUBJECT_FIELDS = List.of("url", "hint", "scope");

    static AuditLine of(AuditEntry entry, UserId reader, Map<UserId, String> handles) {
        String subject = SUBJECT_FIELDS.stream()
                .map(field -> entry.details().path(field).textValue())
                .filter(Objects::nonNull)
                .findFirst()
                .or(() -> memberIn(entry).map(member -> nameOf(member, handles)))
                .orElse(null);
        return new AuditLine(
                entry.at(),
                what(entry.action()),
                subject,
                who(entry, reader, handles),
                entry.actor(),
                entry.reason(),
                JsonLayout.indent(entry.details().toString()));
    }

    /** Those whose handles the line would show. */
    static Stream<UserId> usersIn(AuditEntry entry) {
        return Stream.concat(userBehind(entry).stream(), memberIn(entry).map(AuditLine::idOf).stream());
    }

    private static Optional<UserId> userBehind(AuditEntry entry) {
        // A user who consents is not on the team, and the app may have no right to their handle.
        return entry.actor().startsWith("user:") && !entry.action().matches("(consent|grant).*")
                ? UserId.parse(entry.actor().substring("user:".length()))
                : Optional.empty();
    }

    private static Optional<JsonNode> memberIn(AuditEntry entry) {
        return Stream.of("/members/to/0", "/members/from/0")
                .map(entry.details()::at)
                .filter(JsonNode::isObject)
                .findFirst();
    }

    private static UserId idOf(JsonNode member) {
        return UserId.of(member.path("userId").asText());
    }

    private static String nameOf(JsonNode member, Map<UserId, String> handles) {
        return handles.getOrDefault(
                idOf(member), member.path("did").asText(idOf(member).toString()));
    }

    private static String what(String action) {
        String words = action.replaceFirst("^token\\b", "key")
                .replaceFirst("^app\\.rate", "rate")
                .replaceAll("[._]", " ");
        return words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    }

    private static String who(AuditEntry entry, UserId reader, Map<UserId, String> handles) {
        String actor = entry.actor();
        if (actor.endsWith(":" + reader) && !actor.startsWith("app:")) {
            return "You";
        }
        return switch (actor.split(":", 2)[0]) {
            case "operator" -> "An operator";
            case "user" -> userBehind(entry).map(handles::get).orElse("A user");
            case "app" -> "The app";
            case "anonymous" -> "A guest";
            case "github" -> "GitHub";
            default -> "The platform";
        };
    }
}
