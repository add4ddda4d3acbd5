package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.RefusedCalls;
import io.gatehouse.common.keys.RefusedCalls.RefusedBy;
import io.gatehouse.common.keys.RequestReport;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What refused calls must share to be counted as one entry. */
public record RefusalCause(
        KeyRef key,
        String action,
        RefusedBy refusedBy,
        int status,
        @Nullable String code) {

    RequestReport.Refusals counted(long count, Instant lastAt) {
        return new RequestReport.Refusals(
                key.appId(),
                new RefusedCalls(
                        refusedBy, action, status, code, key.namesNoKey() ? null : key.keyId(), count, lastAt));
    }
}
