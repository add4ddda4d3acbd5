package io.gatehouse.common.ids;

import java.util.regex.Pattern;

/** The name of a lexicon, such as a method or a collection: https://atproto.com/specs/nsid */
public final class Nsid {
    private static final int MAX_LENGTH = 317;
    private static final Pattern SYNTAX =
            Pattern.compile("(?![0-9])((?!-)[a-zA-Z0-9-]{1,63}(?<!-)\\.){2,}[a-zA-Z][a-zA-Z0-9]{0,62}");

    private Nsid() {}

    public static boolean isValid(String text) {
        return text.length() <= MAX_LENGTH && SYNTAX.matcher(text).matches();
    }
}
