package io.gatehouse.gateway.idempotency;

import io.gatehouse.common.calls.ServiceHttp;
import io.smallrye.mutiny.Uni;

/** A request that has been admitted, as a route carries it out. */
public interface Write {

    /** Passes the body through the fingerprint on its way. */
    Uni<ServiceHttp.Answer> carryOut(Fingerprint fingerprint);

    /** Reads the body for its fingerprint alone. */
    Uni<Void> skip(Fingerprint fingerprint);

    /** Fails if the caller may no longer have this answer, for a reason that admission does not see. */
    default Uni<Void> confirmAccessTo(ServiceHttp.Answer first) {
        return Uni.createFrom().voidItem();
    }
}
