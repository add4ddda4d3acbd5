package io.gatehouse.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** JSON objects as aligned rows. A column is a field's name, or {@code HEADING=field}, or {@code HEADING=field/inner}. */
public record Table(String field, List<String> columns) {

    private static final Pattern TIME = Pattern.compile("(\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d)\\.\\d+Z");

    public static Table of(String field, String... columns) {
        return new Table(field, List.of(columns));
    }

    /** Of the array in the answer's {@code field}. */
    void print(JsonNode answer) {
        if (answer.path(field).isEmpty()) {
            System.out.println("No " + field + ".");
            return;
        }
        List<String> headings = columns.stream()
                .map(column -> column.replaceFirst("=.*", "").toUpperCase(Locale.ROOT))
                .toList();
        align(Stream.concat(
                        Stream.of(headings), answer.path(field).valueStream().map(this::cells))
                .toList());
    }

    /** One line for each field, and for each field of a nested object. */
    static void printFields(JsonNode object) {
        align(lines("", object).toList());
    }

    private List<String> cells(JsonNode row) {
        return columns.stream()
                .map(column -> text(row.at("/" + column.replaceFirst(".*=", ""))))
                .toList();
    }

    private static Stream<List<String>> lines(String name, JsonNode value) {
        return value.isObject()
                ? value.propertyStream()
                        .flatMap(member ->
                                lines((name.isEmpty() ? "" : name + ".") + member.getKey(), member.getValue()))
                : Stream.of(List.of(Terminal.plain(name), text(value)));
    }

    private static String text(JsonNode value) {
        if (value.isBoolean()) {
            return value.asBoolean() ? "yes" : "no";
        }
        if (value.isArray() && !value.isEmpty()) {
            return value.valueStream().map(Table::text).collect(Collectors.joining(", "));
        }
        String text = value.isObject() ? value.toString() : value.asText("");
        Matcher time = TIME.matcher(text);
        return text.isEmpty() ? "-" : time.matches() ? time.group(1) + "Z" : Terminal.plain(text);
    }

    private static void align(List<List<String>> rows) {
        int[] widths = IntStream.range(0, rows.isEmpty() ? 0 : rows.get(0).size())
                .map(column -> rows.stream()
                        .mapToInt(row -> Terminal.width(row.get(column)))
                        .max()
                        .orElse(0))
                .toArray();
        for (List<String> row : rows) {
            System.out.println(IntStream.range(0, widths.length)
                    .mapToObj(column -> row.get(column) + " ".repeat(widths[column] - Terminal.width(row.get(column))))
                    .collect(Collectors.joining("  "))
                    .stripTrailing());
        }
    }
}
