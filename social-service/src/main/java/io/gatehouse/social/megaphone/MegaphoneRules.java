package io.gatehouse.social.megaphone;

import io.gatehouse.common.errors.ApiException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Who may use the megaphone, and how often. */
final class MegaphoneRules {
    static final int PRICE = 10;
    static final Duration WINDOW = Duration.ofDays(1);

    private static final int KARMA_NEEDED = 50;
    private static final int KARMA_PER_EXTRA_USE = 100;
    private static final int MOST_USES = 10;

    private MegaphoneRules() {}

    /** The uses are those within the window, oldest first. */
    static void requireAllowed(long karma, @Nullable Instant suspendedUntil, List<Instant> uses, Instant now) {
        if (suspendedUntil != null && suspendedUntil.isAfter(now)) {
            throw ApiException.forbidden(
                    "megaphone_suspended",
                    "Downvotes have suspended this user's megaphone until " + suspendedUntil + ".");
        }
        if (karma < KARMA_NEEDED) {
            throw ApiException.forbidden("not_enough_karma", "The megaphone needs " + KARMA_NEEDED + " karma.");
        }
        int allowance = (int) Math.min(MOST_USES, 1 + karma / KARMA_PER_EXTRA_USE);
        if (uses.size() >= allowance) {
            Instant free = uses.get(uses.size() - allowance).plus(WINDOW);
            throw ApiException.tooManyRequests(
                    "The user's daily allowance of megaphones is used up. It grows with karma.",
                    Duration.between(now, free));
        }
    }
}
