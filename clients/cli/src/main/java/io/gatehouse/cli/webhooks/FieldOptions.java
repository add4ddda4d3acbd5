package io.gatehouse.cli.webhooks;

import io.gatehouse.cli.platform.Body;
import io.gatehouse.cli.platform.CommandFailure;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The fields that a webhook is made with, and that can be changed. */
final class FieldOptions {
    @Option(names = "--events", split = ",", paramLabel = "TYPE", description = "Such as member.joined or 'member.*'.")
    @Nullable
    List<String> events;

    @Option(names = "--community", paramLabel = "DID", description = "Only this community's events.")
    @Nullable
    String community;

    @Option(
            names = "--subject",
            paramLabel = "SUBJECT",
            description = "Only events with this subject, or a prefix such as 'orders/*'. Repeat it for more.")
    @Nullable
    List<String> subjects;

    @Option(names = "--ordered", negatable = true, description = "Sends each subject's events one at a time, in order.")
    @Nullable
    Boolean ordered;

    @Option(names = "--header", paramLabel = "NAME=VALUE", description = "Sent with each delivery. Repeat it for more.")
    List<String> plainHeaders = new ArrayList<>();

    @Option(
            names = "--header-env",
            paramLabel = "NAME=VAR",
            description = "A header whose value is a secret, and is in this variable.")
    List<String> secretHeaders = new ArrayList<>();

    @Option(names = "--max-per-second", paramLabel = "N", description = "The most requests in a second.")
    @Nullable
    Integer maxPerSecond;

    @Option(names = "--max-attempts", paramLabel = "N", description = "Of a retry policy. Default: 8.")
    @Nullable
    Integer maxAttempts;

    @Option(names = "--backoff", paramLabel = "SPAN", description = "A retry policy's first wait. Default: 1s.")
    @Nullable
    Duration backoff;

    @Option(names = "--max-backoff", paramLabel = "SPAN", description = "A retry policy's longest wait. Default: 1m.")
    @Nullable
    Duration maxBackoff;

    Body body() {
        return new Body()
                .with("events", events)
                .with("communityDid", community)
                .with("subjects", subjects)
                .with("ordered", ordered)
                .with("headers", headers())
                .with("maxPerSecond", maxPerSecond)
                .with("retryPolicy", retryPolicy());
    }

    private @Nullable Map<String, String> headers() {
        Map<String, String> headers = new LinkedHashMap<>();
        plainHeaders.forEach(typed -> add(headers, typed, value -> value));
        secretHeaders.forEach(typed -> add(headers, typed, variable -> Variables.namedBy("--header-env", variable)));
        return headers.isEmpty() ? null : headers;
    }

    private static void add(Map<String, String> headers, String typed, UnaryOperator<String> valueOf) {
        String[] parts = typed.split("=", 2);
        if (parts.length < 2) {
            throw CommandFailure.usage("Write a header as --header NAME=VALUE, or as --header-env NAME=VAR.");
        }
        if (headers.put(parts[0], valueOf.apply(parts[1])) != null) {
            throw CommandFailure.usage("A header is given twice.");
        }
    }

    private @Nullable Map<String, Number> retryPolicy() {
        Map<String, Number> policy = new LinkedHashMap<>();
        if (maxAttempts != null) {
            policy.put("maxAttempts", maxAttempts);
        }
        if (backoff != null) {
            policy.put("backoffMs", backoff.toMillis());
        }
        if (maxBackoff != null) {
            policy.put("maxBackoffMs", maxBackoff.toMillis());
        }
        return policy.isEmpty() ? null : policy;
    }
}
