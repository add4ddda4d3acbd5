package io.gatehouse.social.sync;

import io.gatehouse.social.accounts.Accounts;
import io.gatehouse.social.accounts.Check;
import io.gatehouse.social.accounts.Checks;
import io.gatehouse.social.communities.Communities;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.communities.CommunityDeletion;
import io.gatehouse.social.communities.CommunityUpdates;
import io.gatehouse.social.members.Discrepancies;
import io.gatehouse.social.members.MemberSync;
import io.gatehouse.social.records.RecordSync;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Function;

/** Carries out each kind of check. One that covers much only queues smaller ones. */
@Singleton
class Comparisons {

    private final Accounts accounts;
    private final Checks checks;
    private final Rechecks rechecks;
    private final Communities communities;
    private final CommunityUpdates updates;
    private final CommunityDeletion deletion;
    private final Discrepancies discrepancies;
    private final MemberSync members;
    private final RecordSync records;
    private final Pages pages;

    Comparisons(
            Accounts accounts,
            Checks checks,
            Rechecks rechecks,
            Communities communities,
            CommunityUpdates updates,
            CommunityDeletion deletion,
            Discrepancies discrepancies,
            MemberSync members,
            RecordSync records,
            Pages pages) {
        this.accounts = accounts;
        this.checks = checks;
        this.rechecks = rechecks;
        this.communities = communities;
        this.updates = updates;
        this.deletion = deletion;
        this.discrepancies = discrepancies;
        this.members = members;
        this.records = records;
        this.pages = pages;
    }

    Uni<Void> carryOut(Check check, boolean urgent) {
        String did = check.did();
        return switch (check.kind()) {
            case IDENTITY -> accounts.refresh(did).replaceWithVoid();
            case ACCOUNT ->
                rechecks.forgetIfIdle(did).chain(forgotten -> Steps.when(!forgotten, () -> account(did, urgent)));
            case CLAIMS -> queue(discrepancies.ofUser(did), urgent);
            case COMMUNITY -> ifKnown(did, listing -> community(listing.community(), urgent));
            case PAGE -> ifActive(did, community -> queue(pages.compare(did, check.subject()), false));
            case RECORD ->
                ifActive(
                        did,
                        community -> record(
                                community, RecordKey.parse(check.subject()).orElseThrow(), urgent));
            case MEMBER -> ifKnown(check.subject(), listing -> members.follow(listing, did));
            case PURGE -> deletion.purge(did);
        };
    }

    private Uni<Void> account(String did, boolean urgent) {
        return accounts.refresh(did)
                .chain(() -> checks.add(
                        List.of(Check.of(did, Check.Kind.CLAIMS), Check.of(did, Check.Kind.COMMUNITY)), urgent));
    }

    /** Pages are never urgent, or one large repository would hold up the hints of all. */
    private Uni<Void> community(Community community, boolean urgent) {
        String did = community.did();
        return updates.followStatus(did, accounts.statusOf(did))
                .chain(status -> Steps.when(
                        status.isActive(),
                        () -> updates.followProfile(did)
                                .chain(() -> queue(discrepancies.ofAdmins(community), urgent))
                                .chain(() -> queue(pages.first(did), false))));
    }

    private Uni<Void> record(Community community, RecordKey key, boolean urgent) {
        return switch (key.collection()) {
            case Lexicons.PROFILE -> updates.followProfile(community.did());
            case Lexicons.ADMINS -> queue(discrepancies.ofAdmins(community), urgent);
            case Lexicons.PROOF -> queue(discrepancies.ofProof(community, key), urgent);
            default -> Steps.when(!Lexicons.isReserved(key.collection()), () -> records.follow(community, key));
        };
    }

    private Uni<Void> queue(Uni<List<Check>> found, boolean urgent) {
        return found.chain(more -> checks.add(more, urgent));
    }

    /** A community that comes back is compared whole, so nothing is lost meanwhile. */
    private Uni<Void> ifActive(String did, Function<Community, Uni<?>> step) {
        return ifKnown(did, listing -> Steps.when(listing.status().isActive(), () -> step.apply(listing.community())));
    }

    private Uni<Void> ifKnown(String did, Function<Communities.Listing, Uni<?>> step) {
        return communities
                .find(did, null)
                .chain(found -> Steps.when(found.isPresent(), () -> step.apply(found.orElseThrow())));
    }
}
