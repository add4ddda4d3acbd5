package io.gatehouse.common.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PageRequestPropertiesTest {

    @Property(seed = "1")
    void followingCursorsGivesEveryRowOnce(
            @ForAll @IntRange(max = 250) int count,
            @ForAll @IntRange(min = 1, max = 100) int limit,
            @ForAll long salt) {
        List<UUID> rows = LongStream.range(0, count)
                .mapToObj(row -> new UUID(count - row, salt * row))
                .toList();
        List<UUID> seen = new ArrayList<>();

        String cursor = null;
        do {
            PageRequest request = new PageRequest(Integer.toString(limit), cursor);
            // As PostgreSQL orders them, unsigned.
            Page<UUID> page = request.of(
                    rows.stream()
                            .filter(row ->
                                    row.toString().compareTo(request.before().toString()) < 0)
                            .limit(request.rowsToRead())
                            .toList(),
                    row -> row);
            assertThat(page.items()).hasSize(Math.min(limit, count - seen.size()));
            seen.addAll(page.items());
            cursor = page.cursor();
        } while (cursor != null);

        assertThat(seen).isEqualTo(rows);
    }
}
