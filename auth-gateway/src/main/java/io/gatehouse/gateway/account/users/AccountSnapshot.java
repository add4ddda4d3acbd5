package io.gatehouse.gateway.account.users;

import io.gatehouse.gateway.account.identity.DidDocument;
import io.gatehouse.gateway.account.identity.Handle;
import java.util.Optional;

/**
 * What the network said of an account just now. A part is absent when its server did not answer.
 *
 * @param handle confirmed both ways, or {@link Handle#INVALID}
 */
record AccountSnapshot(DidDocument account, Optional<Handle> handle, Optional<BlueskyProfile> profile) {
    /** An outage breaks no account: the handle that we knew stays for as long as the account claims it. */
    Handle handleAfter(Handle known) {
        return handle.orElse(known.equals(account.claimedHandle()) ? known : Handle.INVALID);
    }
}
