package io.gatehouse.token.sync;

import io.gatehouse.common.events.Topic;
import io.gatehouse.common.restore.Recovery;
import io.gatehouse.common.restore.TopicHistory;
import io.gatehouse.token.keys.EndedKeys;
import jakarta.inject.Singleton;
import java.time.Instant;

/** After a restore, ends again the keys, grants and apps that were ended since the backup. */
@Singleton
class RestoreRecovery implements Recovery {
    private final TopicHistory history;
    private final RegistryEvents registryEvents;
    private final EndedKeys endedKeys;

    RestoreRecovery(TopicHistory history, RegistryEvents registryEvents, EndedKeys endedKeys) {
        this.history = history;
        this.registryEvents = registryEvents;
        this.endedKeys = endedKeys;
    }

    @Override
    public void recoverFrom(Instant since) {
        history.replay(Topic.TOKENS, since, endedKeys::endAgain);
        history.replay(Topic.APPS, since, registryEvents::changeIn);
    }
}
