package io.gatehouse.webhook.history;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.webhook.delivery.DeliveryStatus;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** What a list of deliveries is narrowed to, as the query gives it. A blank value narrows nothing. */
public record DeliveryFilter(
        @RestQuery
        @Parameter(description = "Only the deliveries that have this status now.")
        @Schema(implementation = DeliveryStatus.class)
        @Nullable
        String status,

        @RestQuery @Parameter(description = "Only the deliveries of events with this `id`.") @Nullable
        String eventId,

        @RestQuery @Parameter(description = "Only the deliveries of this type of event. A wildcard gets 400.") @Nullable
        String eventType,

        @RestQuery
        @Parameter(description = "Only those whose last attempt got this HTTP status.")
        @Schema(type = SchemaType.INTEGER, minimum = "100", maximum = "999")
        @Nullable
        String statusCode,

        @RestQuery
        @Parameter(description = "Only those queued at this time or later.")
        @Schema(format = "date-time")
        @Nullable
        String since,

        @RestQuery
        @Parameter(description = "Only those queued before this time.")
        @Schema(format = "date-time")
        @Nullable
        String until) {

    private static final Instant END_OF_TIME = Instant.parse("9999-12-31T23:59:59.999999999Z");

    Search checked() {
        Instant from = given(since).map(text -> timeOf("since", text)).orElse(Instant.EPOCH);
        Instant to = given(until).map(text -> timeOf("until", text)).orElse(END_OF_TIME);
        if (given(since).isPresent() && to.isBefore(from)) {
            throw ApiException.invalid("until", "must not be before since");
        }
        return new Search(
                given(status).map(DeliveryFilter::statusOf).orElse(null),
                given(eventId).orElse(null),
                given(eventType).map(DeliveryFilter::typeOf).orElse(null),
                given(statusCode).map(DeliveryFilter::statusCodeOf).orElse(null),
                from,
                to);
    }

    private static Optional<String> given(@Nullable String value) {
        return Optional.ofNullable(value).filter(text -> !text.isBlank());
    }

    private static DeliveryStatus statusOf(String label) {
        return Stream.of(DeliveryStatus.values())
                .filter(status -> status.label().equals(label))
                .findFirst()
                .orElseThrow(() ->
                        ApiException.invalid("status", "must be one of: queued, retrying, delivered, dead_lettered"));
    }

    /** One that the catalog lacks may have been in it. */
    private static String typeOf(String name) {
        if (name.contains("*")) {
            throw ApiException.invalid("eventType", "must be one type, with no wildcard");
        }
        return name.strip();
    }

    private static int statusCodeOf(String text) {
        if (!text.strip().matches("[1-9]\\d\\d")) {
            throw ApiException.invalid("statusCode", "must be an HTTP status code, such as 500");
        }
        return Integer.parseInt(text.strip());
    }

    /** The plus sign of an offset arrives as a space unless it was escaped. */
    private static Instant timeOf(String field, String text) {
        try {
            Instant time = OffsetDateTime.parse(text.strip().replace(' ', '+')).toInstant();
            return Collections.min(List.of(END_OF_TIME, Collections.max(List.of(Instant.EPOCH, time))));
        } catch (DateTimeParseException malformed) {
            throw ApiException.invalid(field, "must be a time with its offset, such as 2030-01-31T12:00:00Z");
        }
    }
}
