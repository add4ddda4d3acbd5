package io.gatehouse.cli.webhooks;

import io.gatehouse.cli.platform.CommandFailure;
import io.gatehouse.cli.platform.Connection;

/** Secrets come from the environment, where {@code ps} shows none. */
final class Variables {
    private Variables() {}

    /** The message leaves the name out, in case the secret itself was typed in its place. */
    static String namedBy(String option, String variable) {
        return Connection.variable(variable)
                .orElseThrow(
                        () -> CommandFailure.usage(option + " takes the name of an environment variable that is set."));
    }
}
