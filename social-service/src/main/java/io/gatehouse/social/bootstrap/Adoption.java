package io.gatehouse.social.bootstrap;

import io.gatehouse.social.accounts.Check;
import io.gatehouse.social.accounts.Checks;
import io.gatehouse.social.communities.CommunityDeletion;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;

/** Takes in what an account's repository already holds. */
@Singleton
class Adoption {

    /** A small community is whole when the call answers. A large one fills up afterwards. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final Checks checks;
    private final CommunityDeletion deletion;

    Adoption(Checks checks, CommunityDeletion deletion) {
        this.checks = checks;
        this.deletion = deletion;
    }

    Uni<Void> prepare(String did) {
        return deletion.awaitPurged(did);
    }

    Uni<Void> takeIn(String did, String ownerDid) {
        return checks.add(List.of(Check.of(did, Check.Kind.ACCOUNT), Check.of(ownerDid, Check.Kind.IDENTITY)), true)
                .chain(() -> checks.awaitTried(did, PATIENCE));
    }
}
