package io.gatehouse.webhook.events;

import io.gatehouse.common.apps.CopyLease;
import io.smallrye.mutiny.Uni;

/** Keeps a decision on who may see an event from resting on copies of apps and grants that are behind. */
public interface CurrentCopies {
    /** Answers once the copies hold every change that the registry had confirmed when this was subscribed to. */
    Uni<Void> caughtUp();

    /** The same for changes that take access away, and mostly at no cost. See {@link CopyLease}. */
    Uni<Void> leased();
}
