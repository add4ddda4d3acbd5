package io.gatehouse.registry.copies;

import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.CopyVersion;
import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.apps.MemberRole;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.AppChanges;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.consent.Grants;
import io.gatehouse.registry.consent.LostGrantChanges;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Deals with changes that others know of, but that this database has lost in a restore or a failover. What they took
 * away stays taken, and what they gave must be given again. Each ends in an event whose version is above theirs.
 */
@Singleton
class LostChanges {
    private static final Cause CAUSE = Cause.ofPlatform("The database had lost a later change.");
    private static final String SKIP_VERSIONS =
            "SELECT setval('first_versions', greatest(last_value, $1)) FROM first_versions";

    private final Apps apps;
    private final AppChanges changes;
    private final Grants grants;
    private final LostGrantChanges grantChanges;
    private final Outbox outbox;
    private final Pool database;

    LostChanges(
            Apps apps, AppChanges changes, Grants grants, LostGrantChanges grantChanges, Outbox outbox, Pool database) {
        this.apps = apps;
        this.changes = changes;
        this.grants = grants;
        this.grantChanges = grantChanges;
        this.outbox = outbox;
        this.database = database;
    }

    /** For the latest snapshot that Kafka has of an app. */
    Uni<Void> recover(AppSnapshot told) {
        return apps.snapshot(told.appId()).chain(held -> {
            if (held.isEmpty()) {
                return end(told);
            }
            return held.get().version() >= told.version()
                    ? Uni.createFrom().voidItem()
                    : narrow(held.get(), app -> {
                        app.narrowTo(told.version(), told.keyEpoch(), told.status(), told.rights());
                        Optional.ofNullable(told.rateLimit()).ifPresent(app::limitTo);
                        if (told.members() != null) {
                            app.narrowTeamTo(
                                    idsOf(told.members(), member -> true),
                                    idsOf(told.members(), member -> member.role() == MemberRole.OWNER));
                        }
                    });
        });
    }

    Uni<Void> recover(GrantSnapshot told) {
        return grants.snapshot(told.grantId()).chain(held -> {
            if (held.isEmpty()) {
                return end(told);
            }
            return held.get().version() >= told.version()
                    ? Uni.createFrom().voidItem()
                    : grantChanges.pass(held.get(), told.version(), !told.active(), CAUSE);
        });
    }

    Uni<Void> pass(AppSnapshot held, CopyVersion copy) {
        return narrow(held, app -> {
            app.narrowTo(
                    copy.version(), copy.keyEpoch(), copy.ended() ? AppStatus.REVOKED : held.status(), held.rights());
            if (copy.members() != null) {
                app.narrowTeamTo(
                        copy.members(),
                        app.team().owners().stream()
                                .filter(copy.members()::contains)
                                .toList());
            }
        });
    }

    Uni<Void> pass(GrantSnapshot held, CopyVersion copy) {
        return grantChanges.pass(held, copy.version(), copy.ended(), CAUSE);
    }

    /** Does nothing if the app has changed since it was seen. */
    private Uni<Void> narrow(AppSnapshot seen, Consumer<App> change) {
        return changes.commit(() -> apps.lock(seen.appId()), "app.updated", CAUSE, Optional.empty(), app -> {
                    if (app.snapshot().version() == seen.version()) {
                        change.accept(app);
                    }
                })
                .replaceWithVoid();
    }

    /** An app that is lost altogether. Whoever registers its id again must start above its versions. */
    private Uni<Void> end(AppSnapshot lost) {
        AppSnapshot revoked = new AppSnapshot(
                lost.appId(),
                lost.version() + 1,
                lost.keyEpoch() + 1,
                lost.name(),
                lost.domain(),
                AppStatus.REVOKED,
                null,
                List.of(),
                List.of(),
                null,
                lost.createdAt(),
                List.of());
        return Sql.on(database)
                .change(SKIP_VERSIONS, Math.max(revoked.version(), revoked.keyEpoch()))
                .chain(() -> lost.status() == AppStatus.REVOKED
                        ? Uni.createFrom().voidItem()
                        : publish(Change.internal(
                                Topic.APPS, "app.updated", lost.appId().value(), revoked)));
    }

    /** A grant that is lost altogether. Its user could not see it, nor withdraw it. */
    private Uni<Void> end(GrantSnapshot lost) {
        GrantSnapshot withdrawn = new GrantSnapshot(
                lost.grantId(),
                lost.version() + 1,
                lost.appId(),
                lost.subjectType(),
                lost.subjectId(),
                lost.scope(),
                lost.capabilities(),
                false,
                lost.did());
        return lost.active()
                ? publish(Change.ofApp(Topic.APPS, "grant.revoked", lost.appId(), withdrawn))
                : Uni.createFrom().voidItem();
    }

    private static List<UserId> idsOf(
            List<AppSnapshot.SnapshotMember> members, Predicate<AppSnapshot.SnapshotMember> which) {
        return members.stream()
                .filter(which)
                .map(AppSnapshot.SnapshotMember::userId)
                .toList();
    }

    private Uni<Void> publish(Change change) {
        return outbox.inTransaction(() -> outbox.add(change));
    }
}
