package io.gatehouse.social.members;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.repos.CommunityRepos;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.store.LeaseStore;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sees to it that a community always has an Owner, and that its admins record says who runs it. */
@Singleton
class Admins {
    private static final Comparator<Membership> OWNERS_FIRST =
            Comparator.comparing((Membership membership) -> !membership.owns()).thenComparing(Membership::roleSince);

    private final Memberships memberships;
    private final CommunityRepos repos;
    private final LeaseStore leases;

    private record Admin(String did, Instant addedAt) {}

    private record AdminList(List<Admin> admins) {}

    Admins(Memberships memberships, CommunityRepos repos, LeaseStore leases) {
        this.memberships = memberships;
        this.repos = repos;
        this.leases = leases;
    }

    /**
     * Takes a membership from one state to another, or away. The steps run only if an Owner remains, and the commit
     * only once the record is written, so that a retry after any failure finds the whole change still to do.
     */
    Uni<Void> change(
            Community community,
            Membership before,
            @Nullable Membership after,
            Supplier<Uni<?>> steps,
            Supplier<Uni<?>> commit) {
        if (!before.administers() && (after == null || !after.administers())) {
            return steps.get().chain(commit::get).replaceWithVoid();
        }
        return leases.holding(
                community.did() + " admins",
                () -> memberships
                        .admins(community)
                        .map(admins -> replacing(admins, before, after))
                        .call(steps)
                        .call(admins -> repos.put(community.did(), RecordKey.self(Lexicons.ADMINS), admins))
                        .call(commit)
                        .replaceWithVoid());
    }

    private static AdminList replacing(List<Membership> admins, Membership before, @Nullable Membership after) {
        List<Membership> remaining = Stream.concat(
                        admins.stream().filter(membership -> !membership.did().equals(before.did())),
                        Stream.ofNullable(after))
                .filter(Membership::administers)
                .sorted(OWNERS_FIRST)
                .toList();
        if (remaining.stream().noneMatch(Membership::owns)) {
            throw ApiException.conflict("last_owner", "A community needs an Owner. Name another one first.");
        }
        return new AdminList(remaining.stream()
                .map(membership -> new Admin(membership.did(), membership.roleSince()))
                .toList());
    }
}
