package io.gatehouse.social.members;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.accounts.Accounts;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.repos.AccountStatus;
import io.gatehouse.social.repos.RecordRef;
import io.gatehouse.social.repos.RepoReader;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Standing} at its sources. Hold the member's lease. */
@Singleton
class Standings {

    private static final Standing NONE = new Standing(null, false, null);

    private final Claims claims;
    private final Proofs proofs;
    private final Admins admins;
    private final UserLists lists;
    private final Accounts accounts;
    private final RepoReader reader;

    Standings(Claims claims, Proofs proofs, Admins admins, UserLists lists, Accounts accounts, RepoReader reader) {
        this.claims = claims;
        this.proofs = proofs;
        this.admins = admins;
        this.lists = lists;
        this.accounts = accounts;
        this.reader = reader;
    }

    Uni<Standing> of(Community community, Membership held) {
        return communitysWord(community, held.did())
                .chain(word -> withClaim(word, community, held.did(), held.record()))
                .call(standing -> Steps.when(
                        held.record() != null && standing.claim() == null, () -> reader.requireActive(held.did())));
    }

    /** Their own repository is read only if the community's names them, and they are neither banned nor gone. */
    Uni<Standing> ofNewcomer(Community community, String did) {
        return communitysWord(community, did).chain(word -> {
            if (!word.proven() && !word.admits()) {
                return Uni.createFrom().item(NONE);
            }
            return lists.has(UserLists.Kind.BANS, community, UserId.ofDid(did))
                    .chain(banned -> banned
                            ? Uni.createFrom().item(false)
                            : accounts.statusOf(did).map(AccountStatus::isActive))
                    .chain(welcome -> welcome
                            ? withClaim(word, community, did, null)
                            : Uni.createFrom().item(NONE));
        });
    }

    private Uni<Standing> communitysWord(Community community, String did) {
        return proofs.about(community.did(), did)
                .call(found -> Steps.when(found.isEmpty(), () -> reader.requireActive(community.did())))
                .call(found -> proofs.forgetAllBut(found, community.did(), did))
                .chain(found -> admins.listed(community)
                        .map(dids -> new Standing(
                                null,
                                !found.isEmpty(),
                                dids.map(all -> all.contains(did)).orElse(null))));
    }

    private Uni<Standing> withClaim(Standing word, Community community, String did, @Nullable RecordRef known) {
        return claims.find(did, community.did(), known)
                .map(claim -> new Standing(claim.orElse(null), word.proven(), word.listed()));
    }
}
