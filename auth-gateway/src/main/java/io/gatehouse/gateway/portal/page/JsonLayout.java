package io.gatehouse.gateway.portal.page;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Indents JSON for reading. Only white space changes, whereas a parser would rewrite numbers and escapes. */
public final class JsonLayout {
    private static final Pattern TOKEN =
            Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|\\{\\s*+}|\\[\\s*+]|[{}\\[\\],:]|[^\\s{}\\[\\],:\"]++");

    /** Deeper than this, a small payload could make a huge page. */
    private static final int DEEPEST_INDENT = 12;

    private JsonLayout() {}

    public static String indent(String json) {
        StringBuilder text = new StringBuilder();
        int depth = 0;
        for (Matcher tokens = TOKEN.matcher(json); tokens.find(); ) {
            String token = tokens.group();
            switch (token) {
                case "{", "[" -> text.append(token).append(lineAt(++depth));
                case "}", "]" -> text.append(lineAt(--depth)).append(token);
                case "," -> text.append(token).append(lineAt(depth));
                case ":" -> text.append(": ");
                default -> text.append(token);
            }
        }
        return text.toString();
    }

    private static String lineAt(int depth) {
        return "\n" + "  ".repeat(Math.min(depth, DEEPEST_INDENT));
    }
}
