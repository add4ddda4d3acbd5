package io.gatehouse.webhook.intake;

import io.gatehouse.common.events.Offsets;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;

/** Offsets that are kept beside what was read, so that a backup holds both. */
@Singleton
class SavedOffsets {
    private static final String SAVE = """
        INSERT INTO consumer_offsets VALUES ($1, $2, $3)
        ON CONFLICT (consumer, topic_id) DO UPDATE SET offsets = $3 WHERE consumer_offsets.offsets <> $3""";

    private final Sql sql;

    SavedOffsets(Pool database) {
        this.sql = Sql.on(database);
    }

    Uni<Optional<Offsets>> of(String consumer, String topicId) {
        return sql.first(
                "SELECT offsets FROM consumer_offsets WHERE consumer = $1 AND topic_id = $2",
                row -> new Offsets(List.of(row.getArrayOfLongs(0))),
                consumer,
                topicId);
    }

    Uni<Integer> save(String consumer, String topicId, Offsets offsets) {
        return sql.change(SAVE, consumer, topicId, offsets.toArray());
    }
}
