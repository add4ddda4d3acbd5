package io.gatehouse.social.members;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.social.accounts.Accounts;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.repos.CommunityRepos;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.repos.RecordRef;
import io.gatehouse.social.repos.RepoReader;
import io.gatehouse.social.repos.RepoRecord;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The community's half of a membership: a record in its repository that names the member. Hold the member's lease. */
@Singleton
class Proofs {

    private final ProofIndex index;
    private final CommunityRepos repos;
    private final RepoReader reader;
    private final Clock clock;

    Proofs(ProofIndex index, CommunityRepos repos, RepoReader reader, Clock clock) {
        this.index = index;
        this.repos = repos;
        this.reader = reader;
        this.clock = clock;
    }

    static Optional<String> memberIn(RepoRecord proof) {
        return Optional.ofNullable(proof.value().path("memberDid").textValue()).filter(Accounts::isDid);
    }

    /** As the repository has them now. An earlier release, which may still be running, keeps no index of its keys. */
    Uni<List<RepoRecord>> about(String communityDid, String memberDid) {
        return index.about(communityDid, memberDid).chain(entries -> {
            List<RepoRecord> found = new ArrayList<>();
            List<RecordKey> keys = Stream.concat(
                            entries.stream().map(ProofIndex.Entry::key),
                            Stream.of(RecordKey.about(memberDid, Lexicons.PROOF)))
                    .distinct()
                    .toList();
            return Steps.each(
                            keys,
                            key -> reader.get(communityDid, key)
                                    .invoke(proof -> proof.filter(
                                                    read -> memberIn(read).equals(Optional.of(memberDid)))
                                            .ifPresent(found::add)))
                    .replaceWith(found);
        });
    }

    /** Does nothing for a membership that still waits, or that has no claim to prove. */
    Uni<Void> ensure(Community community, Membership membership) {
        RecordRef claim = membership.record();
        if (claim == null || membership.role() == null) {
            return Uni.createFrom().voidItem();
        }
        String did = community.did();
        return about(did, membership.did())
                .chain(found -> found.isEmpty()
                        ? keyFor(did, membership.did())
                        : Uni.createFrom().item(found.get(0).key()))
                .chain(key -> repos.merge(did, key, proof -> point(proof, membership.did(), claim)))
                .chain(proof -> index.save(
                        did, proof.key(), membership.did(), proof.ref().cid()))
                .replaceWithVoid();
    }

    Uni<Void> withdraw(String communityDid, String memberDid) {
        return about(communityDid, memberDid)
                .call(found -> Steps.each(found, proof -> repos.delete(communityDid, proof.key())))
                .chain(() -> forgetAllBut(List.of(), communityDid, memberDid));
    }

    /** Takes out of the index those that are gone. A reserved key stays, since its write may yet arrive. */
    Uni<Void> forgetAllBut(List<RepoRecord> present, String communityDid, String memberDid) {
        return index.about(communityDid, memberDid)
                .chain(entries -> Steps.each(
                        entries.stream()
                                .filter(entry -> !entry.reserved()
                                        && present.stream()
                                                .noneMatch(proof -> proof.key().equals(entry.key())))
                                .toList(),
                        entry -> index.delete(communityDid, entry.key(), memberDid)));
    }

    /** The key is stored before it is written to, so that a retry after a lost answer makes no second proof. */
    private Uni<RecordKey> keyFor(String communityDid, String memberDid) {
        return index.about(communityDid, memberDid)
                .map(entries -> entries.stream()
                        .filter(ProofIndex.Entry::reserved)
                        .map(ProofIndex.Entry::key)
                        .findFirst()
                        .orElseGet(() -> RecordKey.tid(Lexicons.PROOF, clock.instant())))
                .call(key -> index.save(communityDid, key, memberDid, null));
    }

    private void point(ObjectNode proof, String memberDid, RecordRef claim) {
        proof.put("memberDid", memberDid).put("cid", claim.cid()).put("membershipRef", claim.uri());
        proof.putIfAbsent("confirmedAt", proof.textNode(clock.instant().toString()));
    }
}
