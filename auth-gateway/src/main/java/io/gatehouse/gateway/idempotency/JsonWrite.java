package io.gatehouse.gateway.idempotency;

import io.gatehouse.common.calls.ServiceHttp;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;

/** A write whose body has been read whole. */
public abstract class JsonWrite implements Write {

    private final Buffer body;

    protected JsonWrite(Buffer body) {
        this.body = body;
    }

    protected abstract Uni<ServiceHttp.Answer> send();

    @Override
    public final Uni<ServiceHttp.Answer> carryOut(Fingerprint fingerprint) {
        return skip(fingerprint).chain(this::send);
    }

    @Override
    public final Uni<Void> skip(Fingerprint fingerprint) {
        fingerprint.add(body).end();
        return Uni.createFrom().voidItem();
    }
}
