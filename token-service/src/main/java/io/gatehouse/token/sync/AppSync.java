package io.gatehouse.token.sync;

import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.keys.KeyCommands;
import io.gatehouse.token.apps.AppCopies;
import io.gatehouse.token.apps.AppCopy;
import io.gatehouse.token.apps.GrantCopies;
import io.gatehouse.token.keys.KeyLedger;
import io.gatehouse.token.keys.NewKey;
import io.gatehouse.token.oauth.TeamClientSettings;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;

/** Applies the registry's changes. Each is safe to apply twice, or after a newer one. */
@Singleton
class AppSync {

    private final AppCopies apps;
    private final GrantCopies grants;
    private final KeyLedger ledger;
    private final TeamClientSettings clients;
    private final Outbox outbox;

    AppSync(AppCopies apps, GrantCopies grants, KeyLedger ledger, TeamClientSettings clients, Outbox outbox) {
        this.clients = clients;
        this.apps = apps;
        this.grants = grants;
        this.ledger = ledger;
        this.outbox = outbox;
    }

    record FirstKey(AppCopy app, NewKey key) {}

    Uni<AppCopy> apply(AppSnapshot snapshot) {
        return outbox.inTransaction(() -> follow(snapshot));
    }

    Uni<AppCopy> apply(GrantSnapshot grant) {
        return Panache.withTransaction(() -> apps.lockOrCreate(grant.appId()).call(app -> grants.follow(app, grant)));
    }

    Uni<FirstKey> issue(KeyCommands.Issue order) {
        // The two would have the same subject in their JWTs.
        if (clients.byId().containsKey(order.app().appId().value())) {
            throw ApiException.conflict("app_id_taken", "One of the platform's services has this id. Choose another.");
        }
        return outbox.inTransaction(() -> issueInTransaction(order));
    }

    Uni<FirstKey> issueInTransaction(KeyCommands.Issue order) {
        return follow(order.app()).chain(app -> {
            if (app.keyEpoch() != order.app().keyEpoch()) {
                throw ApiException.conflict("concurrent_change", "Another request changed the app at the same moment.");
            }
            return ledger.issuePrimary(app, order.cause()).map(key -> new FirstKey(app, key));
        });
    }

    private Uni<AppCopy> follow(AppSnapshot snapshot) {
        return apps.lockOrCreate(snapshot.appId()).call(app -> {
            boolean keysAreVoid = snapshot.keyEpoch() > app.keyEpoch();
            app.follow(snapshot);
            return keysAreVoid
                    ? ledger.revokeAll(app, Cause.ofPlatform("The app was revoked."))
                    : Uni.createFrom().voidItem();
        });
    }
}
