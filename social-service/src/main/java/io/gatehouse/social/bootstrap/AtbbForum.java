package io.gatehouse.social.bootstrap;

import static java.util.Objects.requireNonNull;

import io.gatehouse.social.communities.Community;
import io.gatehouse.social.gateway.Identity;
import io.gatehouse.social.repos.CommunityRepos;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.repos.RecordRef;
import io.gatehouse.social.repos.RepoReader;
import io.gatehouse.social.repos.RepoRecord;
import io.gatehouse.social.roles.Role;
import io.gatehouse.social.store.LeaseStore;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The records that an atBB forum reads. Those of a forum that was set up by other means are found and kept. */
@Singleton
class AtbbForum {
    private static final String PERMISSION = "space.atbb.permission.";
    private static final Map<Role, String> DESCRIPTIONS = Map.of(
            Role.OWNER, "Owns the forum, and may do anything",
            Role.ADMIN, "Manages categories, roles and members",
            Role.MODERATOR, "Looks after topics and posts",
            Role.MEMBER, "Starts topics and replies");

    private final CommunityRepos repos;
    private final RepoReader reader;
    private final LeaseStore leases;
    private final Clock clock;

    private record Forum(String name, @Nullable String description, Instant createdAt) {}

    private record ForumRole(
            String name, @Nullable String description, int priority, List<String> permissions, Instant createdAt) {}

    private record Membership(String did, RecordRef forum, RecordRef role, Instant joinedAt, Instant createdAt) {}

    private record Ensured(RecordRef ref, boolean created) {}

    AtbbForum(CommunityRepos repos, RepoReader reader, LeaseStore leases, Clock clock) {
        this.repos = repos;
        this.reader = reader;
        this.leases = leases;
        this.clock = clock;
    }

    /** One run at a time, since two would give the same record two keys. */
    Uni<Void> ensure(Community community, Identity owner, Consumer<BootstrapStep> report) {
        return leases.holding(community.did() + " atbb", () -> ensureEach(community, owner, report));
    }

    private Uni<Void> ensureEach(Community community, Identity owner, Consumer<BootstrapStep> report) {
        String did = community.did();
        return forum(community)
                .invoke(forum -> report.accept(BootstrapStep.of(
                        "atbb-forum", forum.created(), forum.ref().uri())))
                .chain(forum -> roles(did, report).chain(ownerRole -> membership(did, owner, forum.ref(), ownerRole)))
                .invoke(membership -> report.accept(BootstrapStep.of(
                        "atbb-membership",
                        membership.created(),
                        membership.ref().uri())))
                .replaceWithVoid();
    }

    private Uni<Ensured> forum(Community community) {
        RecordKey key = RecordKey.self(Lexicons.ATBB_FORUM);
        return reader.get(community.did(), key)
                .chain(found -> unless(
                        found,
                        community.did(),
                        key,
                        new Forum(community.displayName(), community.description(), clock.instant())));
    }

    /** Gives the Owner's. */
    private Uni<RecordRef> roles(String did, Consumer<BootstrapStep> report) {
        return reader.all(did, Lexicons.ATBB_ROLE)
                .onItem()
                .transformToMulti(existing -> Multi.createFrom()
                        .iterable(Role.DEFAULTS)
                        .onItem()
                        .transformToUniAndConcatenate(
                                role -> role(did, role, existing).map(ensured -> Map.entry(role, ensured))))
                .collect()
                .asMap(Map.Entry::getKey, Map.Entry::getValue)
                .invoke(all -> report.accept(BootstrapStep.ofRoles(
                        "atbb-roles",
                        Role.DEFAULTS.stream()
                                .filter(role -> requireNonNull(all.get(role)).created())
                                .toList())))
                .map(all -> requireNonNull(all.get(Role.OWNER)).ref());
    }

    private Uni<Ensured> role(String did, Role role, List<RepoRecord> existing) {
        List<String> permissions = role.permissions().stream()
                .map(name -> name.equals(Role.EVERY_PERMISSION) ? name : PERMISSION + name)
                .toList();
        return unless(
                existing.stream().filter(having("name", role.name())).findFirst(),
                did,
                RecordKey.tid(Lexicons.ATBB_ROLE, clock.instant()),
                new ForumRole(role.name(), DESCRIPTIONS.get(role), role.priority(), permissions, clock.instant()));
    }

    private Uni<Ensured> membership(String did, Identity owner, RecordRef forum, RecordRef role) {
        Instant now = clock.instant();
        RecordKey key = RecordKey.tid(Lexicons.ATBB_MEMBERSHIP, now);
        return reader.get(did, RecordKey.about(owner.did(), Lexicons.ATBB_MEMBERSHIP))
                .chain(earlier -> earlier.isPresent()
                        ? Uni.createFrom().item(earlier)
                        : reader.first(did, Lexicons.ATBB_MEMBERSHIP, having("did", owner.did())))
                .chain(found -> unless(found, did, key, new Membership(owner.did(), forum, role, now, now)));
    }

    private Uni<Ensured> unless(Optional<RepoRecord> found, String did, RecordKey key, Object record) {
        return found.map(existing -> Uni.createFrom().item(new Ensured(existing.ref(), false)))
                .orElseGet(() -> repos.swap(did, key, null, record).map(written -> new Ensured(written, true)));
    }

    private static Predicate<RepoRecord> having(String field, String value) {
        return record -> value.equals(record.value().path(field).textValue());
    }
}
