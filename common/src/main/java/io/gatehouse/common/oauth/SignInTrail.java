package io.gatehouse.common.oauth;

import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.secrets.Secret;
import io.quarkus.logging.Log;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jboss.logging.MDC;
import org.jspecify.annotations.Nullable;

/** One log line for each step of a sign-in, so that its steps can be found by a hash of its {@code state}. */
public enum SignInTrail {
    /** A user signs in here, at their own server. */
    ATPROTO,
    /** An app connects a user. */
    OAUTH;

    /** Stands for the hash where a step has no state, or failed before it knew it. */
    public static final String NO_STATE = "none";

    public static String hashOf(@Nullable String state) {
        return state == null ? NO_STATE : new Secret(state).sha256().substring(0, 16);
    }

    public void log(String step, String stateHash, @Nullable AppId app, Throwable failure) {
        log(step, stateHash, app, Failures.explain(failure).code());
    }

    /** Only words of our own and checked ids go in, never what a caller has sent. */
    public void log(String step, String stateHash, @Nullable AppId app, String outcome) {
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("flow", name().toLowerCase(Locale.ROOT));
        fields.put("step", step);
        fields.put("outcome", outcome);
        fields.put("stateHash", stateHash);
        if (app != null) {
            fields.put("appId", app.value());
        }
        fields.forEach(MDC::put);
        Log.info(fields.entrySet().stream().map(Object::toString).collect(Collectors.joining(" ", "Sign-in ", "")));
        fields.keySet().forEach(MDC::remove);
    }
}
