package io.gatehouse.local.host;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code NAME=value} lines that a shell can source. A value is quoted only if the shell needs it. */
public final class EnvFile {

    private static final Pattern ASSIGNMENT = Pattern.compile("([A-Za-z_]\\w*)=(.*)");
    private static final Pattern PLAIN = Pattern.compile("[\\w@%+=:,./-]*");
    private static final Pattern QUOTED_OR_COMMENT = Pattern.compile("'[^']*'|\"[^\"]*\"|\\\\.|(\\s+#)");
    private static final String ESCAPED_QUOTE = "'\\''";

    private EnvFile() {}

    public static Map<String, String> read(Path file) throws IOException {
        return parse(Files.readAllLines(file), file.toString());
    }

    public static Map<String, String> parse(List<String> lines, String file) {
        var values = new LinkedHashMap<String, String>();
        for (int i = 0; i < lines.size(); i++) {
            String line = lines.get(i).replace("\uFEFF", "").strip();
            Matcher assignment = ASSIGNMENT.matcher(line);
            if (assignment.matches()) {
                values.put(assignment.group(1), unquote(withoutComment(assignment.group(2))));
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                throw new LaunchFailure("Line %d of %s is not of the form NAME=value.".formatted(i + 1, file));
            }
        }
        return values;
    }

    public static void write(Path file, Map<String, String> values) throws IOException {
        Disk.writePrivate(
                file,
                values.entrySet().stream()
                        .map(entry -> entry.getKey() + "=" + quote(entry.getValue()) + "\n")
                        .collect(joining()));
    }

    /** The value as one word for a shell. */
    public static String quote(String value) {
        return PLAIN.matcher(value).matches() ? value : "'" + value.replace("'", ESCAPED_QUOTE) + "'";
    }

    private static String withoutComment(String value) {
        return QUOTED_OR_COMMENT
                .matcher(value)
                .results()
                .filter(found -> found.group(1) != null)
                .findFirst()
                .map(comment -> value.substring(0, comment.start()))
                .orElse(value);
    }

    private static String unquote(String value) {
        if (value.length() < 2 || value.charAt(0) != value.charAt(value.length() - 1)) {
            return value;
        }
        String inner = value.substring(1, value.length() - 1);
        return switch (value.charAt(0)) {
            case '\'' -> inner.replace(ESCAPED_QUOTE, "'");
            case '"' -> inner;
            default -> value;
        };
    }
}
