package io.gatehouse.social.members;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.repos.CommunityRepos;
import io.gatehouse.social.repos.RepoReader;
import io.gatehouse.social.repos.RepoRecord;
import io.gatehouse.social.store.LeaseStore;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sees to it that a community always has an Owner, and that its admins record says who runs it. */
@Singleton
class Admins {

    private final Memberships memberships;
    private final CommunityRepos repos;
    private final RepoReader reader;
    private final LeaseStore leases;

    Admins(Memberships memberships, CommunityRepos repos, RepoReader reader, LeaseStore leases) {
        this.memberships = memberships;
        this.repos = repos;
        this.reader = reader;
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
        return changing(community, admins -> {
            if (after == null || !after.owns()) {
                requireNotLastOwner(before, admins);
            }
            List<Membership> remaining = Stream.concat(
                            admins.stream().filter(admin -> !admin.did().equals(before.did())),
                            Stream.ofNullable(after))
                    .filter(Membership::administers)
                    .toList();
            return steps.get()
                    .call(() -> write(community, before.did(), remaining))
                    .call(commit)
                    .replaceWithVoid();
        });
    }

    /** Runs a change to who the admins are, while no other runs. */
    <T> Uni<T> changing(Community community, Function<List<Membership>, Uni<T>> change) {
        return leases.holding(
                community.did() + " admins", () -> memberships.admins(community).chain(change::apply));
    }

    /** Empty if the repository has no list. */
    Uni<Optional<List<String>>> listed(Community community) {
        return reader.get(community.did(), AdminsRecord.KEY)
                .map(found -> found.flatMap(record -> AdminsRecord.didsIn(record.value())));
    }

    /** For someone who is no longer a member. */
    Uni<Void> strikeOff(Community community, String did) {
        return listed(community)
                .chain(dids -> Steps.when(
                        dids.orElse(List.of()).contains(did),
                        () -> changing(community, admins -> write(community, did, admins))));
    }

    /** An Owner whose account is not active cannot run the community. */
    static boolean isLastOwner(Membership membership, List<Membership> admins) {
        return membership.owns()
                && admins.stream()
                        .noneMatch(other -> other.owns()
                                && other.account().isActive()
                                && !other.did().equals(membership.did()));
    }

    static void requireNotLastOwner(Membership membership, List<Membership> admins) {
        if (isLastOwner(membership, admins)) {
            throw ApiException.conflict("last_owner", "A community needs an Owner. Name another one first.");
        }
    }

    private Uni<RepoRecord> write(Community community, String changedDid, List<Membership> admins) {
        return repos.merge(community.did(), AdminsRecord.KEY, record -> AdminsRecord.edit(record, changedDid, admins));
    }
}
