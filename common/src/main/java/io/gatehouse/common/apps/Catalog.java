package io.gatehouse.common.apps;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.spelling.Spelling;
import jakarta.validation.constraints.NotNull;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The scopes, capabilities and event types of this platform. */
public record Catalog(
        @Schema(description = "The kinds of thing that an app can be allowed to do.") @NotNull
        List<Right> scopes,

        @Schema(description = "The kinds of data that an app can be allowed to read or write.") @NotNull
        List<Right> capabilities,

        @Schema(description = "The types of event that can be published and subscribed to.") @NotNull
        List<EventType> eventTypes) {

    private static final Pattern NAME = Pattern.compile("[a-zA-Z][\\w.:-]{0,119}");

    public record Right(
            @Schema(description = "What to write in `scopes` or `capabilities`.") @NotNull
            String name,

            @Schema(description = "What it allows, in words for people.") @NotNull
            String description,

            @Schema(description = "True if an app gets it by asking, and false if only an operator gives it.")
            boolean selfService) {}

    /** A kind of event. */
    public record EventType(
            @Schema(description = "The event's `type`, such as `member.joined`.") @NotNull
            String name,

            @Schema(description = "What has happened when it is published.") @NotNull
            String description,

            @Schema(description = "What a user's grant must cover for an app to see this event about them.") @Nullable
            String capability,

            @Schema(description = "Whether an app with the scope `events.publish` may publish it.")
            boolean partnersMayPublish,

            @Schema(description = "A JSON Schema of the event's data. It is not enforced on publishers.") @Nullable
            ObjectNode schema,

            @Schema(implementation = Object.class, description = "Data that fits the schema.") @Nullable
            JsonNode example) {

        EventType withData(@Nullable ObjectNode schema, @Nullable JsonNode example) {
            return new EventType(name, description, capability, partnersMayPublish, schema, example);
        }
    }

    public Catalog {
        scopes = checked(scopes, Right::name, Right::description);
        capabilities = checked(capabilities, Right::name, Right::description);
        eventTypes = checked(eventTypes, EventType::name, EventType::description);
    }

    public Rights everything() {
        return rights(right -> true);
    }

    public Rights selfService() {
        return rights(Right::selfService);
    }

    public Optional<EventType> eventType(String name) {
        return eventTypes.stream().filter(type -> type.name().equals(name)).findFirst();
    }

    /** Refuses a name that is not here, since it is most likely a slip of the hand. */
    public Rights requireKnown(Rights rights) {
        return rights.requireWithin(everything(), "is not in the catalog");
    }

    /** An entry of the other catalog replaces ours of the same name. */
    Catalog extendedBy(Catalog other) {
        Catalog merged = new Catalog(
                merge(scopes, other.scopes, Right::name),
                merge(capabilities, other.capabilities, Right::name),
                merge(eventTypes, other.mapEventTypes(this::withKnownData).eventTypes, EventType::name));
        merged.eventTypes.forEach(merged::requireCapabilityOf);
        return merged;
    }

    Catalog mapEventTypes(UnaryOperator<EventType> change) {
        return new Catalog(scopes, capabilities, eventTypes.stream().map(change).toList());
    }

    /** An entry that has no schema of its own still describes the same data. */
    private EventType withKnownData(EventType entry) {
        return eventType(entry.name())
                .filter(ours -> entry.schema() == null)
                .map(ours -> entry.withData(ours.schema(), entry.example() == null ? ours.example() : entry.example()))
                .orElse(entry);
    }

    /** No grant could cover an unknown one, so the type's events would reach nobody. */
    private void requireCapabilityOf(EventType type) {
        List<String> known = everything().capabilities();
        if (type.capability() != null && !known.contains(type.capability())) {
            throw new IllegalArgumentException(
                    "the event type %s needs the capability %s, which is not in the catalog. The nearest is %s"
                            .formatted(
                                    type.name(),
                                    type.capability(),
                                    Spelling.nearest(type.capability(), known).orElse("none")));
        }
    }

    private Rights rights(Predicate<Right> which) {
        return new Rights(
                scopes.stream().filter(which).map(Right::name).toList(),
                capabilities.stream().filter(which).map(Right::name).toList());
    }

    private static <T> List<T> merge(List<T> ours, List<T> theirs, Function<T, String> name) {
        Map<String, T> byName = new LinkedHashMap<>();
        Stream.concat(ours.stream(), theirs.stream()).forEach(entry -> byName.put(name.apply(entry), entry));
        return List.copyOf(byName.values());
    }

    private static <T> List<T> checked(
            @Nullable List<T> entries, Function<T, String> name, Function<T, String> description) {
        List<T> all = entries == null ? List.of() : List.copyOf(entries);
        for (T entry : all) {
            if (!NAME.matcher(requireNonNullElse(name.apply(entry), "")).matches()
                    || requireNonNullElse(description.apply(entry), "").isBlank()) {
                throw new IllegalArgumentException(
                        "each entry needs a description, and a name of letters, digits and . _ : - (see " + entry
                                + ")");
            }
        }
        return all;
    }
}
