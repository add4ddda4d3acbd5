package io.gatehouse.social.members;

import io.gatehouse.social.accounts.Accounts;
import io.gatehouse.social.accounts.Check;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.repos.AccountStatus;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.repos.RepoReader;
import io.gatehouse.social.repos.RepoRecord;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the memberships that may differ from what a repository says, for {@link MemberSync} to look at one by one. */
@Singleton
public class Discrepancies {

    private static final int MOST_AT_ONCE = 500;

    private final Memberships memberships;
    private final Claims claims;
    private final ProofIndex proofs;
    private final Admins admins;
    private final Departures departures;
    private final Accounts accounts;
    private final RepoReader reader;

    Discrepancies(
            Memberships memberships,
            Claims claims,
            ProofIndex proofs,
            Admins admins,
            Departures departures,
            Accounts accounts,
            RepoReader reader) {
        this.memberships = memberships;
        this.claims = claims;
        this.proofs = proofs;
        this.admins = admins;
        this.departures = departures;
        this.accounts = accounts;
        this.reader = reader;
    }

    /** By a user's status and claims. */
    public Uni<List<Check>> ofUser(String did) {
        return memberships
                .of(did)
                .chain(held -> proofs.communitiesOf(did).chain(proving -> {
                    if (held.isEmpty() && proving.isEmpty()) {
                        return Uni.createFrom().item(List.<Check>of());
                    }
                    return accounts.statusOf(did)
                            .chain(status -> (status.isActive()
                                            ? claims.of(did)
                                            : Uni.createFrom().item(Map.<String, List<RepoRecord>>of()))
                                    .map(claimed -> Stream.concat(held.keySet().stream(), proving.stream())
                                            .distinct()
                                            .filter(community -> differs(
                                                    held.get(community),
                                                    status,
                                                    claimed.get(community),
                                                    proving.contains(community)))
                                            .map(community -> Check.ofMember(community, did))
                                            .toList()));
                }));
    }

    /** By a community's admins record, and the departures that it has yet to be told of. */
    public Uni<List<Check>> ofAdmins(Community community) {
        return admins.listed(community)
                .chain(listed -> memberships.admins(community).chain(held -> {
                    List<String> ours = held.stream().map(Membership::did).toList();
                    List<String> theirs = listed.orElse(ours);
                    return departures
                            .of(community, MOST_AT_ONCE)
                            .map(departed -> Stream.of(
                                            ours.stream().filter(did -> !theirs.contains(did)),
                                            theirs.stream()
                                                    .filter(did -> !ours.contains(did))
                                                    .limit(MOST_AT_ONCE),
                                            departed.stream())
                                    .flatMap(dids -> dids)
                                    .map(did -> Check.ofMember(community.did(), did))
                                    .toList());
                }));
    }

    /** Notes whom the proof at this key is about, if there is one. */
    public Uni<List<Check>> ofProof(Community community, RecordKey key) {
        String did = community.did();
        return proofs.memberAt(did, key)
                .chain(before -> reader.get(did, key).chain(found -> {
                    Optional<String> now = found.flatMap(Proofs::memberIn);
                    List<Check> ofFormer =
                            before
                                    .filter(member -> !before.equals(now))
                                    .map(member -> Check.ofMember(did, member))
                                    .stream()
                                    .toList();
                    return Steps.when(
                                    now.isPresent(),
                                    () -> proofs.save(
                                            did,
                                            key,
                                            now.orElseThrow(),
                                            found.orElseThrow().ref().cid()))
                            .replaceWith(Stream.concat(
                                            ofFormer.stream(), now.map(member -> Check.ofMember(did, member)).stream())
                                    .toList());
                }));
    }

    private static boolean differs(
            @Nullable Membership held, AccountStatus status, @Nullable List<RepoRecord> claimed, boolean hasProof) {
        if (held == null) {
            return claimed != null;
        }
        return held.account() != status
                || (status.isActive()
                        && (!Claims.pick(claimed, held.record()).equals(Optional.ofNullable(held.record()))
                                || (held.role() == null && hasProof)));
    }
}
