package io.gatehouse.cli.output;

import io.gatehouse.cli.platform.CommandFailure;
import picocli.CommandLine.Option;

/** How much of a list to show. */
public final class Rows {

    @Option(names = "--limit", paramLabel = "N", description = "The most rows to show. Default: 50.")
    int limit = 50;

    @Option(names = "--all", description = "Shows every row.")
    boolean all;

    public int limit() {
        if (limit < 1) {
            throw CommandFailure.usage("--limit must be 1 or more.");
        }
        return all ? Integer.MAX_VALUE : limit;
    }
}
