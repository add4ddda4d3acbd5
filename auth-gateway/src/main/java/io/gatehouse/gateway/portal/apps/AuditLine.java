package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.audit.AuditEntry;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.portal.page.JsonLayout;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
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

    static AuditLine of(AuditEntry entry, UserId reader) {
        String subject = SUBJECT_FIELDS.stream()
                .map(field -> entry.details().path(field).textValue())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        return new AuditLine(
                entry.at(),
                what(entry.action()),
                subject,
                who(entry.actor(), reader),
                entry.actor(),
                entry.reason(),
                JsonLayout.indent(entry.details().toString()));
    }

    private static String what(String action) {
        String words = action.replaceFirst("^token\\b", "key")
                .replaceFirst("^app\\.rate", "rate")
                .replaceAll("[._]", " ");
        return words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1);
    }

    private static String who(String actor, UserId reader) {
        if (actor.endsWith(":" + reader) && !actor.startsWith("app:")) {
            return "You";
        }
        return switch (actor.split(":", 2)[0]) {
            case "operator" -> "An operator";
            case "user" -> "A user";
            case "app" -> "The app";
            case "anonymous" -> "A guest";
            case "github" -> "GitHub";
            default -> "The platform";
        };
    }
}
