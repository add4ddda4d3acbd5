package io.gatehouse.webhook.intake;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.events.Offsets;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.events.TopicEnd;
import io.gatehouse.common.events.TopicOffsets;
import io.gatehouse.common.restore.Recovery;
import io.gatehouse.common.stores.Sql;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Notes in the database how far the consumer groups have come, and takes them back there after a restore. */
@Singleton
class Checkpoints implements Recovery {
    /**
     * Partners hold cursors to positions that the backup has not reached. The clock gives one beyond any of them: no
     * log grows by 100,000 a second, and the 48 bits of a position last until 2114.
     */
    private static final String SKIP_POSITIONS = """
        SELECT setval('event_positions', target)
        FROM (SELECT ((date_part('epoch', now() - '2025-01-01Z') * 1e5)::bigint) AS target) clock
        WHERE target > last_position() + 1e5""";

    private final TopicOffsets offsets;
    private final SavedOffsets saved;
    private final Map<Topic, String> groups;
    private final Pool database;
    private @Nullable BackgroundTask noting;

    Checkpoints(TopicOffsets offsets, SavedOffsets saved, Groups groups, Pool database) {
        this.offsets = offsets;
        this.saved = saved;
        this.groups = groups.byTopic();
        this.database = database;
    }

    /** After any recovery, which needs the backup's notes. */
    void start(@Observes StartupEvent startup, Vertx vertx) {
        noting = new BackgroundTask(
                "Noting the consumers' offsets", vertx, Duration.ofSeconds(30), () -> forEachTopic(this::note));
    }

    void stop(@Observes ShutdownEvent shutdown) {
        Optional.ofNullable(noting).ifPresent(BackgroundTask::stop);
    }

    @Override
    public void recoverFrom(Instant since) {
        Sql.on(database)
                .change(SKIP_POSITIONS)
                .chain(() -> forEachTopic((topic, end) -> rewind(topic, end, since)))
                .await()
                .indefinitely();
    }

    private Uni<?> note(Topic topic, TopicEnd end) {
        return offsets.committed(groupOf(topic), topic, end.offsets().partitions())
                .chain(committed -> saved.save(groupOf(topic), end.topicId(), committed));
    }

    /** With no note, all that Kafka keeps is read again. An event that is already here adds nothing. */
    private Uni<?> rewind(Topic topic, TopicEnd end, Instant since) {
        return saved.of(groupOf(topic), end.topicId())
                .chain(noted ->
                        offsets.atTime(topic, since, end.offsets()).map(then -> then.min(noted.orElse(Offsets.START))))
                .chain(start -> offsets.commit(groupOf(topic), topic, start));
    }

    private Uni<?> forEachTopic(BiFunction<Topic, TopicEnd, Uni<?>> work) {
        return Multi.createFrom()
                .iterable(groups.keySet())
                .call(topic -> offsets.end(topic)
                        .call(end -> end.offsets().partitions() == 0
                                ? Uni.createFrom().voidItem()
                                : work.apply(topic, end)))
                .collect()
                .last();
    }

    private String groupOf(Topic topic) {
        return requireNonNull(groups.get(topic));
    }
}
