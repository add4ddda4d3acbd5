package io.gatehouse.social.bootstrap;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.communities.CommunityProfile;
import io.gatehouse.social.communities.CommunityType;
import io.gatehouse.social.repos.CommunityRepos;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RepoRecord;
import io.gatehouse.social.store.LeaseStore;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Creates the profile record, unless the account has one. */
@Singleton
class ProfileStep {

    private final CommunityRepos repos;
    private final LeaseStore leases;

    ProfileStep(CommunityRepos repos, LeaseStore leases) {
        this.repos = repos;
        this.leases = leases;
    }

    /** Gives the profile that is now in force. */
    Uni<CommunityProfile> ensure(String did, CommunityProfile wanted, Consumer<BootstrapStep> report) {
        AtomicBoolean created = new AtomicBoolean();
        return leases.holding(
                        CommunityProfile.leaseOf(did),
                        () -> repos.merge(did, CommunityProfile.KEY, record -> {
                            created.set(record.isEmpty());
                            wanted.fill(record);
                        }))
                .map(record -> adopt(record, wanted))
                .invoke(inForce -> report.accept(BootstrapStep.of("profile", created.get(), inForce.displayName())));
    }

    private static CommunityProfile adopt(RepoRecord record, CommunityProfile wanted) {
        if (!CommunityProfile.hasName(record.value())) {
            throw ApiException.conflict(
                    "invalid_profile_record",
                    "The account's %s record has no displayName. Mend or delete it.".formatted(Lexicons.PROFILE));
        }
        CommunityProfile inForce = wanted.overlaidWith(record.value());
        if (wanted.type() == CommunityType.PRIVATE && inForce.type() != CommunityType.PRIVATE) {
            throw ApiException.conflict(
                    "profile_not_private",
                    "The account's profile has the type %s, and a profile is kept. Set it up with that type, then change it."
                            .formatted(inForce.type()));
        }
        return inForce;
    }
}
