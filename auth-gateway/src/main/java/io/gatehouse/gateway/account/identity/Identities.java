package io.gatehouse.gateway.account.identity;

import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.errors.ApiException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;

/** Accounts by handle or DID. A handle counts only when it and the DID document point at each other. */
@Singleton
public class Identities {
    private static final Duration BRIEFLY = Duration.ofMinutes(2);

    private final HandleResolver handleResolver;
    private final DidResolver didResolver;
    private final AsyncCache<Handle, Did> dids = new AsyncCache<>(10_000, did -> BRIEFLY);
    private final AsyncCache<Did, DidDocument> documents = new AsyncCache<>(10_000, document -> BRIEFLY);

    Identities(HandleResolver handleResolver, DidResolver didResolver) {
        this.handleResolver = handleResolver;
        this.didResolver = didResolver;
    }

    public Uni<DidDocument> find(Handle handle) {
        return didOf(handle).chain(this::find).invoke(document -> {
            if (!handle.equals(document.claimedHandle())) {
                // Most likely a change of handle is under way, so the next attempt looks again.
                dids.forget(handle);
                documents.forget(document.did());
                throw ApiException.badRequest(
                        "handle_not_claimed",
                        "The handle %s points to %s, whose document does not claim it."
                                .formatted(handle, document.did()));
            }
        });
    }

    public Uni<DidDocument> find(Did did) {
        return documents.get(did, () -> didResolver.resolve(did));
    }

    /** Past the cache, for a decision on who may speak for the account. */
    public Uni<DidDocument> findAfresh(Did did) {
        return Uni.createFrom().deferred(() -> {
            documents.forget(did);
            return find(did);
        });
    }

    /** As {@link #findAfresh}, but empty if the DID is gone for good. */
    public Uni<Optional<DidDocument>> findUnlessGone(Did did) {
        return Uni.createFrom().deferred(() -> {
            documents.forget(did);
            return didResolver.resolveUnlessGone(did);
        });
    }

    /** Past both caches. */
    public Uni<DidDocument> findAfresh(Handle handle) {
        dids.forget(handle);
        return didOf(handle).invoke(documents::forget).chain(() -> find(handle));
    }

    /** As {@link #confirmedHandle}, but past the cache. */
    public Uni<Handle> confirmedHandleAfresh(DidDocument document) {
        Optional.ofNullable(document.claimedHandle()).ifPresent(dids::forget);
        return confirmedHandle(document);
    }

    /** The claimed handle if it points back, else {@link Handle#INVALID}. Fails if that cannot be told now. */
    public Uni<Handle> confirmedHandle(DidDocument document) {
        Handle claimed = document.claimedHandle();
        if (claimed == null) {
            return Uni.createFrom().item(Handle.INVALID);
        }
        return didOf(claimed)
                .map(did -> did.equals(document.did()) ? claimed : Handle.INVALID)
                .onFailure(failure -> failure instanceof ApiException refusal && refusal.status() == 400)
                .recoverWithItem(Handle.INVALID);
    }

    private Uni<Did> didOf(Handle handle) {
        return dids.get(handle, () -> handleResolver.resolve(handle));
    }
}
