package io.gatehouse.token.keys;

import io.gatehouse.common.apps.Rights;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a key is issued with, and what its successor inherits. Absent rights follow the app's. */
record KeyTerms(
        String name,
        boolean primary,
        @Nullable List<String> scopes,
        @Nullable List<String> capabilities,
        @Nullable Instant expiresAt) {

    static final KeyTerms PRIMARY = new KeyTerms("primary", true, null, null, null);

    Rights rightsOr(Rights app) {
        return app.overriddenBy(scopes, capabilities);
    }
}
