package io.gatehouse.common.keys;

import io.gatehouse.common.secrets.Secret;
import java.util.HexFormat;

/** The form of an API key: {@code osc_} and 32 random bytes in hex. */
public final class ApiKeys {

    public static final String PREFIX = "osc_";

    private static final int LENGTH = PREFIX.length() + 64;

    private ApiKeys() {}

    public static Secret generate() {
        return new Secret(PREFIX + Secret.randomHex(32));
    }

    /** Spelt out because every request asks, and a pattern takes longer than the hash. */
    public static boolean isWellFormed(Secret key) {
        String text = key.reveal();
        boolean wellFormed = text.length() == LENGTH && text.startsWith(PREFIX);
        for (int i = PREFIX.length(); wellFormed && i < LENGTH; i++) {
            char digit = text.charAt(i);
            wellFormed = HexFormat.isHexDigit(digit) && !Character.isUpperCase(digit);
        }
        return wellFormed;
    }

    /** Enough for a person to tell keys apart. */
    public static String hint(Secret key) {
        return PREFIX + "..." + key.reveal().substring(key.reveal().length() - 4);
    }
}
