package io.gatehouse.common.events;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.errors.ApiException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Asks webhook-service to erase events from the log and from deliveries: those with a key or with a subject, up to and
 * including the moment of asking.
 *
 * @param containing narrows it to the events whose data, as it was published, holds this text
 * @param source whose events are meant; absent for those of whoever asks
 */
public record Erasure(
        @Nullable String key,
        @Nullable String subject,
        @Nullable String containing,
        @Nullable String source) {

    public static final String TYPE = "erasure.requested";

    /** The attribute in which an event lists its keys, with commas between. */
    public static final String KEYS_ATTRIBUTE = "erasurekeys";

    public static final int MOST_KEYS = 16;

    private static final Pattern KEY = Pattern.compile("[!-~&&[^,]]{1,200}");
    private static final int MAX_TEXT_LENGTH = 2_048;

    public Erasure {
        if ((key == null) == (subject == null)) {
            throw ApiException.invalid("key", "or else subject is required, and not both");
        }
        if (key != null && !isKey(key)) {
            throw ApiException.invalid("key", "must be 1 to 200 visible ASCII characters, with no comma");
        }
        requirePrintable("subject", subject);
        requirePrintable("containing", containing);
        requirePrintable("source", source);
    }

    public static Erasure ofKey(String key) {
        return new Erasure(key, null, null, null);
    }

    public static Erasure ofSubject(String subject) {
        return new Erasure(null, subject, null, null);
    }

    public static boolean isKey(String text) {
        return KEY.matcher(text).matches();
    }

    public Erasure containing(String text) {
        return new Erasure(key, subject, text, source);
    }

    public Erasure from(String publisher) {
        return new Erasure(key, subject, containing, publisher);
    }

    /** For the outbox, so that it commits with the deletion. */
    public Change asChange() {
        return Change.internal(Topic.ERASURES, TYPE, key == null ? requireNonNull(subject) : key, this);
    }

    private static void requirePrintable(String name, @Nullable String text) {
        if (text != null
                && (text.isBlank()
                        || text.length() > MAX_TEXT_LENGTH
                        || text.codePoints().anyMatch(Erasure::isUnprintable))) {
            throw ApiException.invalid(name, "must be 1 to " + MAX_TEXT_LENGTH + " printable characters");
        }
    }

    private static boolean isUnprintable(int point) {
        return Character.isISOControl(point) || Character.getType(point) == Character.SURROGATE;
    }
}
