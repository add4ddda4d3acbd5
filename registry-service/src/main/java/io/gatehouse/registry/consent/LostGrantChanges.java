package io.gatehouse.registry.consent;

import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.registry.apps.Apps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Gets a grant ahead of a version that others know of, but that this database has lost. */
@Singleton
public class LostGrantChanges {
    private final Apps apps;
    private final Grants grants;
    private final ConsentJournal journal;
    private final Clock clock;

    LostGrantChanges(Apps apps, Grants grants, ConsentJournal journal, Clock clock) {
        this.apps = apps;
        this.grants = grants;
        this.journal = journal;
        this.clock = clock;
    }

    /** Does nothing if the grant has changed since it was seen. */
    public Uni<Void> pass(GrantSnapshot seen, long laterVersion, boolean withdrawn, Cause cause) {
        return journal.inTransaction(() -> apps.lock(seen.appId())
                .chain(() -> grants.findById(seen.grantId()))
                .chain(grant -> {
                    if (grant == null || grant.snapshot().version() != seen.version()) {
                        return Uni.createFrom().voidItem();
                    }
                    grant.pass(laterVersion, withdrawn, clock.instant());
                    return journal.add(grant, cause, null);
                }));
    }
}
