package io.gatehouse.social.repos;

import io.gatehouse.common.errors.ApiException;
import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** Record keys: https://atproto.com/specs/record-key */
public final class RecordKeys {
    private static final Pattern SYNTAX = Pattern.compile("(?!\\.\\.?$)[\\w.:~-]{1,512}");
    private static final String SORTABLE_BASE32 = "234567abcdefghijklmnopqrstuvwxyz";

    private RecordKeys() {}

    public static boolean isValid(String rkey) {
        return SYNTAX.matcher(rkey).matches();
    }

    public static String checked(String rkey) {
        if (!isValid(rkey)) {
            throw ApiException.invalid("rkey", "must be 1 to 512 letters, digits or any of . _ : ~ -");
        }
        return rkey;
    }

    /** A TID: microseconds and a clock id. Our clock ticks in milliseconds, so all below that is random. */
    public static String at(Instant now) {
        long bits = ((now.toEpochMilli() * 1000) << 10)
                + ThreadLocalRandom.current().nextInt(1000 << 10);
        StringBuilder tid = new StringBuilder();
        for (int shift = 60; shift >= 0; shift -= 5) {
            tid.append(SORTABLE_BASE32.charAt((int) (bits >>> shift) & 31));
        }
        return tid.toString();
    }
}
