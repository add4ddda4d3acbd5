package io.gatehouse.registry.team;

import io.gatehouse.common.apps.AppSnapshot.SnapshotMember;
import io.gatehouse.common.apps.MemberRole;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An app's members and open invitations, oldest first. An invitation gives nothing until it is accepted. */
public record Team(List<Member> members) {

    public static final Team NOBODY = new Team(List.of());

    static final int LARGEST = 50;
    static final Duration INVITATION_LIFETIME = Duration.ofDays(7);

    /** For an owner who registered or claimed the app, and so needs no invitation. */
    public Team ownedBy(UserId founder, Instant since) {
        return owners().contains(founder) ? this : with(Member.founder(founder, since));
    }

    /** Without the invitations that have expired. */
    public Team at(Instant now) {
        return new Team(those(member -> !member.hasLapsedAt(now)));
    }

    /** Inviting someone again renews their invitation, with the new role. */
    public Team invite(String did, MemberRole role, @Nullable UserId by, Instant now) {
        UserId user = UserId.ofDid(did);
        if (joined().contains(user)) {
            throw ApiException.conflict(
                    "already_member", "This user is on the team already. You can change their role.");
        }
        if (find(user).isEmpty() && members.size() >= LARGEST) {
            throw ApiException.conflict(
                    "too_many_members",
                    "A team has at most %d members and invitations. Remove one first.".formatted(LARGEST));
        }
        return with(new Member(user, did, role, by, now.plus(INVITATION_LIFETIME), null));
    }

    /** Safe to repeat. */
    public Team accept(UserId user, Instant now) {
        Member member = find(user).orElseThrow(Team::noInvitation);
        return member.hasJoined() ? this : with(member.joining(now));
    }

    public Team assign(UserId user, MemberRole role) {
        return keepingAnOwner(with(find(user).orElseThrow(Team::noMember).as(role)));
    }

    public Team remove(UserId user) {
        return keepingAnOwner(new Team(those(member -> !member.userId().equals(user))));
    }

    /** What is left if only these are still members. An invitation may have been withdrawn meanwhile, so none is. */
    public Team narrowedTo(Collection<UserId> stillMembers, Collection<UserId> stillOwners) {
        return new Team(those(member -> member.hasJoined() && stillMembers.contains(member.userId())).stream()
                .map(member -> stillOwners.contains(member.userId()) ? member : member.as(MemberRole.DEVELOPER))
                .toList());
    }

    public Optional<Member> find(UserId user) {
        return members.stream().filter(member -> member.userId().equals(user)).findFirst();
    }

    public Optional<MemberRole> roleOf(UserId user) {
        return find(user).filter(Member::hasJoined).map(Member::role);
    }

    public List<UserId> owners() {
        return idsOf(Member::owns);
    }

    public List<UserId> joined() {
        return idsOf(Member::hasJoined);
    }

    public List<UserId> invitees() {
        return idsOf(member -> !member.hasJoined());
    }

    /** The entries that the other team lacks, or has otherwise. */
    public List<Member> beyond(Team other) {
        return those(member -> !other.members.contains(member));
    }

    public List<SnapshotMember> snapshot() {
        return those(Member::hasJoined).stream()
                .map(member -> new SnapshotMember(member.userId(), member.role()))
                .toList();
    }

    public static ApiException noMember() {
        return ApiException.notFound("member_not_found", "This user is neither on the app's team nor invited to it.");
    }

    public static ApiException noInvitation() {
        return ApiException.notFound(
                "invitation_not_found", "You have no invitation to this app. It may have expired, or been withdrawn.");
    }

    /** A former owner's invitations go too, or they could leave a way back in for themselves. */
    private Team keepingAnOwner(Team next) {
        List<UserId> owners = next.owners();
        if (owners.isEmpty() && !owners().isEmpty()) {
            throw ApiException.conflict(
                    "last_owner", "An app keeps its last owner. Make another member an owner first.");
        }
        return new Team(next.those(
                member -> member.hasJoined() || member.invitedBy() == null || owners.contains(member.invitedBy())));
    }

    private Team with(Member entry) {
        Map<UserId, Member> byUser = new LinkedHashMap<>();
        members.forEach(member -> byUser.put(member.userId(), member));
        byUser.put(entry.userId(), entry);
        return new Team(List.copyOf(byUser.values()));
    }

    private List<Member> those(Predicate<Member> which) {
        return members.stream().filter(which).toList();
    }

    private List<UserId> idsOf(Predicate<Member> which) {
        return those(which).stream().map(Member::userId).toList();
    }
}
