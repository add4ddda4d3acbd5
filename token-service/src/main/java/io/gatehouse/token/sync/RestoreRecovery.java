package io.gatehouse.token.sync;

import io.gatehouse.common.events.Topic;
import io.gatehouse.common.restore.Recovery;
import io.gatehouse.common.restore.TopicHistory;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.token.keys.EndedKeys;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;

/** After a restore, ends again the keys, grants and apps that were ended since the backup. */
@Singleton
class RestoreRecovery implements Recovery {
    private final TopicHistory history;
    private final RegistryEvents registryEvents;
    private final EndedKeys endedKeys;
    private final Pool database;

    RestoreRecovery(TopicHistory history, RegistryEvents registryEvents, EndedKeys endedKeys, Pool database) {
        this.history = history;
        this.registryEvents = registryEvents;
        this.endedKeys = endedKeys;
        this.database = database;
    }

    @Override
    public void recoverFrom(Instant since) {
        // A backup cannot know which codes and refresh tokens were used or revoked since, so none may work.
        Sql.on(database).change("TRUNCATE authorizations").await().atMost(Duration.ofMinutes(1));
        history.replay(Topic.TOKENS, since, endedKeys::endAgain);
        history.replay(
                Topic.APPS, since, event -> endedKeys.reportAgain(event).or(() -> registryEvents.changeIn(event)));
    }
}
