package io.gatehouse.gateway.access;

import io.gatehouse.common.auth.Bearer;
import io.gatehouse.common.secrets.Secret;
import io.vertx.core.http.HttpHeaders;
import java.time.Duration;

/** A JWT as an {@code Authorization} header, encoded once for all the requests that carry it. It prints masked. */
public final class DownstreamToken {
    private final CharSequence header;
    private final Duration usableFor;

    DownstreamToken(Secret jwt, Duration usableFor) {
        this.header = HttpHeaders.createOptimized(Bearer.header(jwt));
        this.usableFor = usableFor;
    }

    public CharSequence header() {
        return header;
    }

    Duration usableFor() {
        return usableFor;
    }
}
