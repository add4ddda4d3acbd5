package io.gatehouse.social.bootstrap;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.communities.CommunityProfile;
import io.gatehouse.social.repos.CommunityRepos;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RepoRecord;
import io.gatehouse.social.store.LeaseStore;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.function.Consumer;

/** Creates the profile record, unless the account has one. */
@Singleton
class ProfileStep {
    private final CommunityRepos repos;
    private final LeaseStore leases;
    private final Codec codec;

    ProfileStep(CommunityRepos repos, LeaseStore leases, Codec codec) {
        this.repos = repos;
        this.leases = leases;
        this.codec = codec;
    }

    /** Gives the profile that is now in force. */
    Uni<CommunityProfile> ensure(String did, CommunityProfile wanted, Consumer<BootstrapStep> report) {
        return leases.holding(
                CommunityProfile.leaseOf(did),
                () -> repos.get(did, CommunityProfile.KEY)
                        .call(found -> Steps.when(found.isEmpty(), () -> repos.put(did, CommunityProfile.KEY, wanted)))
                        .map(found -> {
                            CommunityProfile inForce = found.map(this::adopt).orElse(wanted);
                            report.accept(BootstrapStep.of("profile", found.isEmpty(), inForce.displayName()));
                            return inForce;
                        }));
    }

    private CommunityProfile adopt(RepoRecord record) {
        try {
            CommunityProfile found = codec.read(record.value(), CommunityProfile.class);
            if (record.value().hasNonNull("type") && record.value().hasNonNull("createdAt")) {
                return CommunityProfile.checked(
                        found.displayName(), found.description(), found.type(), found.createdAt());
            }
        } catch (IllegalStateException | ApiException unusable) {
            // Refused below.
        }
        throw ApiException.conflict(
                "invalid_profile_record",
                "The account's %s record lacks a valid displayName, type or createdAt. Mend or delete it."
                        .formatted(Lexicons.PROFILE));
    }
}
