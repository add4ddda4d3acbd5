package io.gatehouse.webhook.subscriptions;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.webhook.apps.AppCopy;
import io.gatehouse.webhook.events.EventNames;
import jakarta.inject.Singleton;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** What a key may do to a webhook that it may otherwise change. */
@Singleton
class KeyBounds {
    private final Catalog catalog;

    KeyBounds(Catalog catalog) {
        this.catalog = catalog;
    }

    /** Whether the change says anew where the webhook sends, or what. It is then held to its caller's capabilities. */
    static boolean redirects(Subscription before, Subscription after) {
        return !before.url().equals(after.url())
                || !Objects.equals(
                        before.options().communityDid(), after.options().communityDid())
                || !Objects.equals(before.options().subjects(), after.options().subjects())
                || !Set.copyOf(before.events()).equals(Set.copyOf(after.events()));
    }

    void requireAllowed(Caller caller, AppCopy app, Subscription before, Subscription after) {
        if (caller instanceof Caller.App && before.awaitsConfirmation() && after.active()) {
            throw ApiException.forbidden(
                    "confirmation_required",
                    "A compromised key made or changed this webhook, so only the app's owner or an operator can resume it.");
        }
        List<String> lost = redirects(before, after) ? lostTo(EventAccess.of(caller), app, after) : List.of();
        if (!lost.isEmpty()) {
            throw ApiException.forbidden(
                    "missing_capabilities",
                    "This webhook gets users' events for which the key lacks the capability " + String.join(", ", lost)
                            + ".");
        }
    }

    /** The capabilities whose events the webhook would stop getting, without anyone being told. */
    private List<String> lostTo(EventAccess key, AppCopy app, Subscription webhook) {
        return catalog.eventTypes().stream()
                .filter(type -> !Collections.disjoint(EventNames.matching(type.name()), webhook.events()))
                .flatMap(type -> Stream.ofNullable(type.capability()))
                .filter(new Rights(List.of(), app.capabilities())::hasCapability)
                .filter(new EventAccess(webhook.capabilities(), false)::covers)
                .filter(needed -> !key.covers(needed))
                .distinct()
                .toList();
    }
}
