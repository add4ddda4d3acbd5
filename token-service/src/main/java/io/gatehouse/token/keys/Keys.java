package io.gatehouse.token.keys;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.token.apps.AppCopies;
import io.gatehouse.token.apps.AppCopy;
import io.gatehouse.token.cache.DecisionCache;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Listing, adding and revoking an app's keys. */
@Singleton
public class Keys {

    private final AppCopies apps;
    private final StoredKeys keys;
    private final KeyLedger ledger;
    private final DecisionCache decisions;
    private final Outbox outbox;
    private final KeyAllowance allowance;

    Keys(
            AppCopies apps,
            StoredKeys keys,
            KeyLedger ledger,
            DecisionCache decisions,
            Outbox outbox,
            KeyAllowance allowance) {
        this.apps = apps;
        this.keys = keys;
        this.ledger = ledger;
        this.decisions = decisions;
        this.outbox = outbox;
        this.allowance = allowance;
    }

    public Uni<Void> revoke(KeyRef ref, Caller caller) {
        return outbox.inTransaction(() -> apps.lock(ref.appId(), caller)
                        .call(app -> keys.get(ref).chain(key -> ledger.revoke(app, key, Cause.of(caller)))))
                .chain(decisions::enforce);
    }

    Uni<Page<StoredKey>> list(AppId id, Caller caller, @Nullable Boolean reported, PageRequest page) {
        return Panache.withSession(() -> apps.get(id, caller).chain(() -> keys.page(id, reported, page)));
    }

    Uni<NewKey> add(AppId id, Caller caller, KeyTerms terms) {
        return outbox.inTransaction(() -> apps.lock(id, caller)
                .map(AppCopy::requireUnrevoked)
                .invoke(app -> terms.rightsOr(app.rights()).requireWithin(app.rights(), "the app does not have"))
                .call(() -> allowance.requireRoom(id))
                .chain(app -> ledger.issue(app, terms, Cause.of(caller))));
    }
}
