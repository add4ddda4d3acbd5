package io.gatehouse.social.timeline;

import java.util.stream.LongStream;

/** Karma, too coarse to single out its user. */
final class KarmaBand {

    private KarmaBand() {}

    static String of(long karma) {
        return LongStream.of(1_000, 100, 10)
                        .filter(least -> karma >= least)
                        .findFirst()
                        .orElse(0) + "+";
    }
}
