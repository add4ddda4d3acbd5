package io.gatehouse.cli.webhooks;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.cli.output.Output;
import io.gatehouse.cli.output.Rows;
import io.gatehouse.cli.output.Table;
import io.gatehouse.cli.platform.ApiPath;
import io.gatehouse.cli.platform.Body;
import io.gatehouse.cli.platform.CommandFailure;
import io.gatehouse.cli.platform.Connection;
import io.gatehouse.cli.platform.Platform;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "webhooks",
        description = "Lists, adds, changes, tests and deletes webhooks, and rotates their secrets.")
public final class WebhooksCommand {

    private static final String APP = "Whose webhooks. An app's own key needs none.";
    private static final String WEBHOOK = "The webhook's id.";

    private static final List<String> CLEARABLE =
            List.of("communityDid", "subjects", "headers", "maxPerSecond", "retryPolicy");

    @Mixin
    final Connection connection = new Connection();

    @Mixin
    final Output output = new Output();

    @Command(description = "Lists an app's webhooks, newest first, with their health.")
    void list(@Option(names = "--app", paramLabel = "APP", description = APP) @Nullable String app, @Mixin Rows rows) {
        output.table(
                connection.open().list(allOf(app), "webhooks", rows.limit()),
                Table.of(
                        "webhooks",
                        "webhook=id",
                        "url",
                        "events",
                        "signing",
                        "health",
                        "disabled=disabledReason",
                        "last error=lastError/errorMessage"));
    }

    @Command(description = "Adds a webhook for --events, and prints its secret or its public key.")
    void create(
            @Parameters(paramLabel = "ENDPOINT", description = "The URL that deliveries go to.") String endpoint,
            @Option(names = "--app", paramLabel = "APP", description = APP) @Nullable String app,
            @Mixin FieldOptions fields,
            @Mixin SigningOptions signing) {
        if (fields.events == null) {
            throw CommandFailure.usage("Give --events, such as 'member.*'.");
        }
        JsonNode answer = connection
                .open()
                .send("POST", allOf(app), signing.addTo(fields.body().with("url", endpoint)));
        JsonNode webhook = answer.path("webhook");
        printKey(answer, webhook, "Created " + webhook.path("id").asText() + ".");
    }

    @Command(description = "Shows a webhook.")
    void show(@Parameters(paramLabel = "WEBHOOK", description = WEBHOOK) String webhook) {
        print(connection.open().get(pathOf(webhook)));
    }

    @Command(
            description = "Changes the fields that are given. A list, the headers or a retry policy is replaced whole.")
    void update(
            @Parameters(paramLabel = "WEBHOOK", description = WEBHOOK) String webhook,
            @Option(names = "--endpoint", paramLabel = "URL", description = "Where deliveries go.") @Nullable
                    String endpoint,
            @Mixin FieldOptions fields,
            @Option(
                            names = "--clear",
                            split = ",",
                            paramLabel = "FIELD",
                            description = "communityDid, subjects, headers, maxPerSecond or retryPolicy.")
                    @Nullable
                    List<String> cleared) {
        Body change = fields.body().with("url", endpoint);
        if (cleared != null) {
            cleared.stream().distinct().forEach(field -> clear(change, field));
        }
        Platform platform = connection.open();
        boolean mayLoseHeaders =
                endpoint != null && !change.has("headers") && hasHeaders(platform.get(pathOf(webhook)));
        JsonNode answer = platform.send("PUT", pathOf(webhook), change);
        print(answer);
        if (mayLoseHeaders && !hasHeaders(answer)) {
            System.err.println("Its headers were dropped, since the URL has another origin. Give them again.");
        }
    }

    @Command(description = "Pauses a webhook. Its deliveries wait.")
    void pause(@Parameters(paramLabel = "WEBHOOK", description = WEBHOOK) String webhook) {
        output.message(setActive(webhook, false), "Paused " + webhook + ".");
    }

    @Command(description = "Resumes a webhook that is paused or disabled.")
    void resume(@Parameters(paramLabel = "WEBHOOK", description = WEBHOOK) String webhook) {
        output.message(setActive(webhook, true), "Resumed " + webhook + ".");
    }

    @Command(description = "Sends a test event now, and shows the attempt. Exits with 1 if it failed.")
    void test(
            @Parameters(paramLabel = "WEBHOOK", description = WEBHOOK) String webhook,
            @Option(names = "--type", paramLabel = "TYPE", description = "Sends this type's example.") @Nullable
                    String type) {
        JsonNode answer = connection
                .open()
                .send("POST", ApiPath.of("/api/v1/webhooks/%s/test", webhook), new Body().with("eventType", type));
        JsonNode attempt = answer.path("attempt");
        output.details(answer, attempt);
        if (attempt.has("errorKind")) {
            throw CommandFailure.refused("The test was not delivered.");
        }
    }

    @Command(description = "Replaces a webhook's secret or key pair, and prints the new secret or public key.")
    void rotate(
            @Parameters(paramLabel = "WEBHOOK", description = WEBHOOK) String webhook,
            @Option(
                            names = "--grace",
                            paramLabel = "SPAN",
                            description = "How long the old one signs too, up to 7d. Default: 24h.")
                    @Nullable
                    Duration grace,
            @Mixin SigningOptions signing) {
        Body rotation = signing.addTo(new Body().with("graceSeconds", grace == null ? null : grace.toSeconds()));
        JsonNode answer =
                connection.open().send("POST", ApiPath.of("/api/v1/webhooks/%s/rotate-secret", webhook), rotation);
        printKey(answer, answer, "Rotated " + webhook + ".");
    }

    @Command(description = "Deletes a webhook, and drops its pending deliveries.")
    void delete(@Parameters(paramLabel = "WEBHOOK", description = WEBHOOK) String webhook) {
        output.message(connection.open().send("DELETE", pathOf(webhook), new Body()), "Deleted " + webhook + ".");
    }

    private JsonNode setActive(String webhook, boolean active) {
        return connection.open().send("PUT", pathOf(webhook), new Body().with("active", active));
    }

    private void print(JsonNode answer) {
        output.details(answer, answer.path("webhook"));
    }

    private void printKey(JsonNode answer, JsonNode holder, String headline) {
        if (holder.has("publicKey")) {
            output.message(
                    answer,
                    headline + " Its public key is:",
                    holder.path("publicKey").asText());
        } else {
            output.message(
                    answer,
                    headline + " Its secret is shown only this once:",
                    holder.path("secret").asText());
        }
    }

    private static void clear(Body change, String field) {
        if (!CLEARABLE.contains(field)) {
            throw CommandFailure.usage("--clear takes " + String.join(", ", CLEARABLE) + ", not " + field + ".");
        }
        if (change.has(field)) {
            throw CommandFailure.usage(field + " cannot be both set and cleared.");
        }
        change.withJson(field, "null");
    }

    private static boolean hasHeaders(JsonNode answer) {
        return answer.path("webhook").has("headerNames");
    }

    private static ApiPath allOf(@Nullable String app) {
        return ApiPath.of("/api/v1/webhooks").with("appId", app);
    }

    private static ApiPath pathOf(String webhook) {
        return ApiPath.of("/api/v1/webhooks/%s", webhook);
    }
}
