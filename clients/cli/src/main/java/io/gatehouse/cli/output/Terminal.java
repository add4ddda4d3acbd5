package io.gatehouse.cli.output;

import java.util.regex.Pattern;

/** Keeps text that partners wrote from steering the operator's terminal. */
public final class Terminal {

    private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]");

    private Terminal() {}

    /** The escapes are JSON's, so JSON on one line still says the same. */
    public static String plain(String text) {
        return CONTROLS.matcher(text)
                .replaceAll(
                        control -> "\\\\u%04x".formatted((int) control.group().charAt(0)));
    }

    /** In columns: the scripts of East Asia take two for a character, and a combining mark none. */
    static int width(String text) {
        return text.codePoints().map(Terminal::width).sum();
    }

    private static int width(int point) {
        if (Character.getType(point) == Character.NON_SPACING_MARK) {
            return 0;
        }
        return switch (Character.UnicodeScript.of(point)) {
            case HAN, HIRAGANA, KATAKANA, HANGUL -> 2;
            default -> 1;
        };
    }
}
