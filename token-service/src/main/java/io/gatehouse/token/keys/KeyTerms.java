package io.gatehouse.token.keys;

import io.gatehouse.common.apps.Rights;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What a key is issued with, and what its successor inherits. Absent rights follow the app's.
 *
 * @param line absent for a key that starts one
 * @param keepsWrites whether it writes whatever its scopes, as a key of the first release did
 * @param keepsEvents whether it reaches all its app's events whatever its capabilities, likewise
 */
record KeyTerms(
        String name,
        boolean primary,
        @Nullable List<String> scopes,
        @Nullable List<String> capabilities,
        @Nullable Instant expiresAt,
        @Nullable UUID line,
        boolean keepsWrites,
        boolean keepsEvents) {

    static KeyTerms primaryIn(@Nullable UUID line) {
        return new KeyTerms("primary", true, null, null, null, line, false, false);
    }

    static KeyTerms named(
            String name,
            @Nullable List<String> scopes,
            @Nullable List<String> capabilities,
            @Nullable Instant expiresAt) {
        return new KeyTerms(name, false, scopes, capabilities, expiresAt, null, false, false);
    }

    KeyTerms inNewLine() {
        return new KeyTerms(name, primary, scopes, capabilities, expiresAt, null, keepsWrites, keepsEvents);
    }

    Rights rightsOr(Rights app) {
        return app.overriddenBy(scopes, capabilities);
    }
}
