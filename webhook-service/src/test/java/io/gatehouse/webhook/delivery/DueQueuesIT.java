package io.gatehouse.webhook.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.stores.Sql;
import io.quarkus.test.junit.QuarkusTest;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@QuarkusTest
class DueQueuesIT {
    @Inject
    Pool database;

    @Inject
    DueQueues queues;

    @Test
    void aSweepLooksAtOnePageOfTheQueuesAndTheNextGoesOnFromThere() {
        done(Sql.on(database).change("""
        INSERT INTO pending_deliveries (webhook_id, event_position, key_epoch)
        SELECT lpad(to_hex(n / 2), 32, '0')::uuid, 0, 0 FROM generate_series(2, 5001) n"""));

        List<DueQueues.Seen> first = done(queues.headsAfter(new UUID(0, 0)));
        List<DueQueues.Seen> second =
                done(queues.headsAfter(first.get(first.size() - 1).webhookId()));

        assertThat(Stream.of(first, second)
                        .flatMap(List::stream)
                        .map(head -> head.webhookId().getLeastSignificantBits()))
                .containsExactlyElementsOf(
                        LongStream.rangeClosed(1, 2 * DueQueues.PAGE).boxed().toList());
    }

    private static <T> T done(Uni<T> work) {
        return work.await().atMost(Duration.ofSeconds(30));
    }
}
