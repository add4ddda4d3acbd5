package io.gatehouse.common.apps;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Offsets;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where the events topic ended just before an app was given access. An earlier record was published without that
 * access, however late it is consumed. It travels beside the snapshot, whose fields partners see.
 *
 * @param capabilities those that a grant gained; none when a revoked app came back
 */
public record Watermark(Offsets offsets, List<String> capabilities) {
    private static final String OFFSETS = "eventoffsets";
    private static final String CAPABILITIES = "addedcapabilities";

    /** From a CloudEvent's attributes, or a call's query. */
    public static @Nullable Watermark from(Function<String, @Nullable String> attributes) {
        List<String> offsets = entries(attributes.apply(OFFSETS));
        if (!offsets.stream().allMatch(offset -> offset.matches("\\d{1,18}"))) {
            throw ApiException.invalid(OFFSETS, "must list offsets");
        }
        return offsets.isEmpty()
                ? null
                : new Watermark(
                        new Offsets(offsets.stream().map(Long::valueOf).toList()),
                        entries(attributes.apply(CAPABILITIES)));
    }

    /** No value holds a character that a query would have to escape. */
    public static Map<String, String> attributesOf(@Nullable Watermark watermark) {
        return watermark == null
                ? Map.of()
                : Map.of(
                        OFFSETS,
                                watermark.offsets.byPartition().stream()
                                        .map(String::valueOf)
                                        .collect(Collectors.joining(",")),
                        CAPABILITIES, String.join(",", watermark.capabilities));
    }

    private static List<String> entries(@Nullable String list) {
        return list == null || list.isEmpty() ? List.of() : List.of(list.split(","));
    }
}
