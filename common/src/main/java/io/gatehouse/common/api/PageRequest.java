package io.gatehouse.common.api;

import io.gatehouse.common.errors.ApiException;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The {@code limit} and {@code cursor} of a list whose rows are ordered by a time-ordered id. */
public record PageRequest(
        @RestQuery
        @Parameter(description = "The most items that the page may hold.")
        @Schema(type = SchemaType.INTEGER, minimum = "1", maximum = "100", defaultValue = "50")
        @Nullable
        String limit,

        @RestQuery
        @Parameter(description = "The `cursor` of the page before. Leave it out for the first page.")
        @Nullable
        String cursor) {

    public static final int MAX_SIZE = 100;

    private static final int DEFAULT_SIZE = 50;

    /** Sorts after every other id, in PostgreSQL. */
    private static final UUID LAST = new UUID(-1, -1);

    /** The first page, as large as a page can be, for a list that has no cursor. */
    public static final PageRequest FULLEST = new PageRequest(Integer.toString(MAX_SIZE), null);

    public int size() {
        if (limit == null || limit.isBlank()) {
            return DEFAULT_SIZE;
        }
        int size = limit.matches("\\d{1,3}") ? Integer.parseInt(limit) : 0;
        if (size < 1 || size > MAX_SIZE) {
            throw ApiException.invalid("limit", "must be a whole number from 1 to " + MAX_SIZE);
        }
        return size;
    }

    /** How many rows to read: one more than the page holds tells whether more remain. */
    public int rowsToRead() {
        return size() + 1;
    }

    /** The page holds the rows whose id is less than this, newest first. */
    public UUID before() {
        if (cursor == null || cursor.isBlank()) {
            return LAST;
        }
        if (!cursor.matches("[\\w-]{22}")) {
            throw ApiException.invalid("cursor", "must be one that this list returned");
        }
        ByteBuffer bytes = ByteBuffer.wrap(Base64.getUrlDecoder().decode(cursor));
        return new UUID(bytes.getLong(), bytes.getLong());
    }

    /** The same request, to put to another service. */
    public String asQuery() {
        return "limit=" + size() + "&cursor=" + cursorAt(before());
    }

    public <T> Page<T> of(List<T> rows, Function<T, UUID> id) {
        int size = size();
        return rows.size() <= size
                ? new Page<>(rows, null)
                : new Page<>(rows.subList(0, size), cursorAt(id.apply(rows.get(size - 1))));
    }

    private static String cursorAt(UUID id) {
        ByteBuffer bytes =
                ByteBuffer.allocate(16).putLong(id.getMostSignificantBits()).putLong(id.getLeastSignificantBits());
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.array());
    }
}
