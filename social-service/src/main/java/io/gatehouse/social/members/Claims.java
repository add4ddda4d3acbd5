package io.gatehouse.social.members;

import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.repos.RecordRef;
import io.gatehouse.social.repos.RepoReader;
import io.gatehouse.social.repos.RepoRecord;
import io.gatehouse.social.repos.UserRepos;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The user's half of a membership: a record in their own repository that names the community. */
@Singleton
class Claims {

    private final UserRepos users;
    private final RepoReader reader;

    private record Claim(String community, Instant joinedAt) {}

    Claims(UserRepos users, RepoReader reader) {
        this.users = users;
        this.reader = reader;
    }

    /** By the community's DID. Any client may have written them, under any key, and more than one. */
    Uni<Map<String, List<RepoRecord>>> of(String userDid) {
        return reader.all(userDid, Lexicons.MEMBERSHIP)
                .map(all -> all.stream()
                        .collect(Collectors.groupingBy(
                                claim -> claim.value().path("community").asText())));
    }

    /** The one that we know, for as long as it is there. */
    static Optional<RecordRef> pick(@Nullable List<RepoRecord> claims, @Nullable RecordRef known) {
        return Stream.ofNullable(claims)
                .flatMap(List::stream)
                .map(RepoRecord::ref)
                .min(Comparator.comparing(claim -> known == null || !claim.uri().equals(known.uri())));
    }

    Uni<Optional<RecordRef>> find(String userDid, String communityDid, @Nullable RecordRef known) {
        return of(userDid).map(all -> pick(all.get(communityDid), known));
    }

    /** Writes one only if there is none. */
    Uni<RecordRef> ensure(Actor actor, Community community, Membership membership) {
        return find(membership.did(), community.did(), membership.record())
                .chain(found -> found.map(claim -> Uni.createFrom().item(claim))
                        .orElseGet(() -> users.create(
                                actor,
                                RecordKey.tid(Lexicons.MEMBERSHIP, membership.joinedAt()),
                                new Claim(community.did(), membership.joinedAt()))));
    }

    /** Gives whether there was any. */
    Uni<Boolean> withdraw(Actor actor, String communityDid) {
        return of(actor.user().did())
                .map(all -> all.getOrDefault(communityDid, List.of()))
                .call(claims -> Steps.each(claims, claim -> users.delete(actor, claim.key())))
                .map(claims -> !claims.isEmpty());
    }
}
