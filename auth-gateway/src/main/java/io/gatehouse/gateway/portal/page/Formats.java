package io.gatehouse.gateway.portal.page;

import io.quarkus.qute.TemplateExtension;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** What templates may ask of a time, a number or a name. */
@TemplateExtension
public final class Formats {
    private static final DateTimeFormatter MOMENT = DateTimeFormatter.ofPattern(
                    "MMM d, yyyy, HH:mm 'UTC'", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);

    private Formats() {}

    static String utc(Instant time) {
        return MOMENT.format(time);
    }

    static String grouped(Long count) {
        return String.format(Locale.ENGLISH, "%,d", count);
    }

    /** As in "1 day" and "2 days". */
    static String of(Long count, String noun) {
        return grouped(count) + " " + noun + (count == 1 ? "" : "s");
    }

    static String initial(String name) {
        return name.codePoints()
                .filter(Character::isLetterOrDigit)
                .mapToObj(letter -> Character.toString(Character.toUpperCase(letter)))
                .findFirst()
                .orElse("#");
    }
}
