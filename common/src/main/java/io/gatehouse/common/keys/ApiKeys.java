package io.gatehouse.common.keys;

import io.gatehouse.common.secrets.Secret;
import java.util.regex.Pattern;

/** The form of an API key: {@code osc_} and 32 random bytes in hex. */
public final class ApiKeys {

    public static final String PREFIX = "osc_";

    private static final Pattern FORM = Pattern.compile(PREFIX + "[0-9a-f]{64}");

    private ApiKeys() {}

    public static Secret generate() {
        return new Secret(PREFIX + Secret.randomHex(32));
    }

    public static boolean isWellFormed(Secret key) {
        return FORM.matcher(key.reveal()).matches();
    }

    /** Enough for a person to tell keys apart. */
    public static String hint(Secret key) {
        return PREFIX + "..." + key.reveal().substring(key.reveal().length() - 4);
    }
}
