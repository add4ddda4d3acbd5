package io.gatehouse.common.apps;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Offsets;
import io.gatehouse.common.events.TopicEnd;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where the events topic ended just before an app was given access. An earlier record was published without that
 * access, however late it is consumed. It travels beside the snapshot, whose fields partners see.
 *
 * @param capabilities those that a grant or an app gained; see {@link #gainedBy}
 */
public record Watermark(TopicEnd end, List<String> capabilities) {
    private static final String TOPIC_ID = "eventtopicid";
    private static final String OFFSETS = "eventoffsets";
    private static final String CAPABILITIES = "addedcapabilities";

    /**
     * What a change to an app lets it see that it could not, if anything. An empty list stands for every event, and
     * {@code *} for all but those that name the app, which a draft sees too.
     */
    public static Optional<List<String>> gainedBy(AppSnapshot before, AppSnapshot after) {
        if (after.status() == AppStatus.REVOKED) {
            return Optional.empty();
        }
        if (before.status() == AppStatus.REVOKED) {
            return Optional.of(List.of());
        }
        if (before.status() == AppStatus.DRAFT) {
            return after.status() == AppStatus.DRAFT ? Optional.empty() : Optional.of(List.of("*"));
        }
        return Optional.of(after.capabilities().stream()
                        .filter(name -> !before.rights().hasCapability(name))
                        .toList())
                .filter(gained -> !gained.isEmpty());
    }

    /** From a CloudEvent's attributes, or a call's query. */
    public static @Nullable Watermark from(Function<String, @Nullable String> attributes) {
        List<String> offsets = entries(attributes.apply(OFFSETS));
        if (!offsets.stream().allMatch(offset -> offset.matches("\\d{1,18}"))) {
            throw ApiException.invalid(OFFSETS, "must list offsets");
        }
        return offsets.isEmpty()
                ? null
                : new Watermark(
                        new TopicEnd(
                                requireNonNullElse(attributes.apply(TOPIC_ID), ""),
                                new Offsets(offsets.stream().map(Long::valueOf).toList())),
                        entries(attributes.apply(CAPABILITIES)));
    }

    /** No value holds a character that a query would have to escape. */
    public static Map<String, String> attributesOf(@Nullable Watermark watermark) {
        return watermark == null
                ? Map.of()
                : Map.of(
                        TOPIC_ID,
                        watermark.end.topicId(),
                        OFFSETS,
                        watermark.end.offsets().byPartition().stream()
                                .map(String::valueOf)
                                .collect(Collectors.joining(",")),
                        CAPABILITIES,
                        String.join(",", watermark.capabilities));
    }

    private static List<String> entries(@Nullable String list) {
        return list == null || list.isEmpty() ? List.of() : List.of(list.split(","));
    }
}
