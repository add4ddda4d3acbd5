package io.gatehouse.registry.members;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.apps.MemberRole;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.AppChanges;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.apps.ChangeNotifier;
import io.gatehouse.registry.lifecycle.AppAllowance;
import io.gatehouse.registry.team.Member;
import io.gatehouse.registry.team.Team;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Changes an app's team. A change of who has access answers only once every service obeys it. */
@Singleton
class TeamChanges {

    private final Apps apps;
    private final AppChanges changes;
    private final AppAllowance allowance;
    private final ChangeNotifier notifier;
    private final Clock clock;

    TeamChanges(Apps apps, AppChanges changes, AppAllowance allowance, ChangeNotifier notifier, Clock clock) {
        this.apps = apps;
        this.changes = changes;
        this.allowance = allowance;
        this.notifier = notifier;
        this.clock = clock;
    }

    Uni<Member> invite(AppId id, String did, MemberRole role, Caller caller) {
        UserId inviter = caller instanceof Caller.User user ? user.id() : null;
        return commit(
                        () -> apps.lockAsOwner(id, caller),
                        "member.invited",
                        caller,
                        team -> team.invite(did, role, inviter, clock.instant()))
                .map(app -> memberOf(app, UserId.ofDid(did)));
    }

    /** A stranger learns nothing of whether the app exists. */
    Uni<Member> accept(AppId id, Caller.User user) {
        Supplier<Uni<App>> locked =
                () -> apps.lock(id).onFailure(ApiException.class).transform(absent -> Team.noInvitation());
        return commit(locked, "member.accepted", user, team -> team.accept(user.id(), clock.instant()))
                .call(this::enforce)
                .map(app -> memberOf(app, user.id()));
    }

    Uni<Member> assign(AppId id, UserId member, MemberRole role, Caller caller) {
        return commit(
                        () -> apps.lockAsOwner(id, caller),
                        "member.role_changed",
                        caller,
                        team -> team.assign(member, role))
                .call(this::enforce)
                .map(app -> memberOf(app, member));
    }

    /** Someone who is gone already gives 404 only once that is enforced, so the call can be repeated after a 503. */
    Uni<Void> remove(AppId id, UserId member, Caller caller) {
        boolean leaves = caller.person().equals(Optional.of(member));
        Supplier<Uni<App>> locked = () -> leaves ? lockForInsider(id, member, caller) : apps.lockAsOwner(id, caller);
        AtomicBoolean found = new AtomicBoolean();
        return commit(locked, leaves ? "member.left" : "member.removed", caller, team -> {
                    found.set(team.find(member).isPresent());
                    return team.remove(member);
                })
                .chain(this::enforce)
                .invoke(() -> {
                    if (!found.get()) {
                        throw Team.noMember();
                    }
                });
    }

    /** Someone who is only invited can decline. */
    private Uni<App> lockForInsider(AppId id, UserId user, Caller caller) {
        return apps.lock(id).invoke(app -> {
            if (app.team().find(user).isEmpty() && !app.answersTo(caller)) {
                throw AppId.notFound();
            }
        });
    }

    private Uni<App> commit(Supplier<Uni<App>> locked, String action, Caller caller, UnaryOperator<Team> rule) {
        Instant now = clock.instant();
        AtomicReference<Team> next = new AtomicReference<>();
        return changes.commit(
                        () -> locked.get()
                                .invoke(app -> next.set(rule.apply(app.team().at(now))))
                                .call(app -> requireRoom(app, requireNonNull(next.get()))),
                        action,
                        Cause.of(caller),
                        Optional.empty(),
                        app -> app.changeTeam(requireNonNull(next.get())))
                .map(AppChanges.Changed::app);
    }

    /** A change makes at most one new owner. */
    private Uni<Void> requireRoom(App app, Team next) {
        return next.owners().stream()
                .filter(owner -> !app.team().owners().contains(owner))
                .findFirst()
                .map(allowance::requireRoomForNewOwner)
                .orElseGet(Uni.createFrom()::voidItem);
    }

    private Uni<Void> enforce(App app) {
        return notifier.enforceTeam(app.snapshot());
    }

    private static Member memberOf(App app, UserId user) {
        return app.team().find(user).orElseThrow(Team::noMember);
    }
}
