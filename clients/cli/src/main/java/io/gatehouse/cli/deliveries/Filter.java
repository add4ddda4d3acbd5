package io.gatehouse.cli.deliveries;

import io.gatehouse.cli.platform.ApiPath;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that narrow a list of deliveries. */
final class Filter {

    @Option(names = "--status", paramLabel = "STATUS", description = "queued, retrying, delivered or dead_lettered.")
    @Nullable
    String status;

    @Option(names = "--event", paramLabel = "ID", description = "The event's id.")
    @Nullable
    String eventId;

    @Option(names = "--type", paramLabel = "TYPE", description = "The event's type, such as member.joined.")
    @Nullable
    String eventType;

    @Option(names = "--code", paramLabel = "CODE", description = "The status code of the last attempt.")
    @Nullable
    Integer statusCode;

    @Option(names = "--since", paramLabel = "TIME", description = "Queued then or later, such as 2027-01-31T09:00:00Z.")
    @Nullable
    Instant since;

    @Option(names = "--until", paramLabel = "TIME", description = "Queued before then.")
    @Nullable
    Instant until;

    ApiPath on(ApiPath list) {
        return list.with("status", status)
                .with("eventId", eventId)
                .with("eventType", eventType)
                .with("statusCode", statusCode)
                .with("since", since)
                .with("until", until);
    }
}
