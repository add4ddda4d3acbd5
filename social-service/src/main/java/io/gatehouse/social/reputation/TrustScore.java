package io.gatehouse.social.reputation;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/** From 0 to 100. Each part has a cap, so that a high score takes time and several apps. */
final class TrustScore {

    private static final int DAYS_PER_POINT = 14;
    private static final int MOST_FOR_AGE = 25;
    private static final int KARMA_PER_POINT = 10;
    private static final int MOST_PER_APP = 15;
    private static final int APPS_COUNTED = 5;

    /** One app: the karma that it gave, and the established users who first upvoted this one there. */
    record Source(long karma, long voters) {}

    private TrustScore() {}

    static int of(Duration age, List<Source> sources) {
        long forAge = Math.min(MOST_FOR_AGE, Math.max(0, age.toDays()) / DAYS_PER_POINT);
        long fromApps = sources.stream()
                .map(source -> Math.min(MOST_PER_APP, source.karma() / KARMA_PER_POINT + source.voters()))
                .sorted(Comparator.reverseOrder())
                .limit(APPS_COUNTED)
                .reduce(0L, Long::sum);
        return (int) (forAge + fromApps);
    }
}
