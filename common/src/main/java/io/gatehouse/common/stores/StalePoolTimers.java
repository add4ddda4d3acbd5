package io.gatehouse.common.stores;

import io.quarkus.logging.LoggingFilter;
import java.util.logging.Filter;
import java.util.logging.LogRecord;
import java.util.stream.Stream;

/**
 * When the pool cannot connect, it fails the statement but forgets to cancel its timer, which later fails it again.
 * That harms nothing, yet each statement of an outage would be logged as an uncaught exception.
 */
@LoggingFilter(name = "stale-pool-timers")
public final class StalePoolTimers implements Filter {

    @Override
    public boolean isLoggable(LogRecord entry) {
        return !(entry.getThrown() instanceof IllegalStateException thrown
                && "Result is already complete".equals(thrown.getMessage())
                && Stream.of(thrown.getStackTrace())
                        .limit(2)
                        .anyMatch(frame -> frame.getClassName().endsWith(".SqlConnectionPool")));
    }
}
