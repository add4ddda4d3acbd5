package io.gatehouse.cli.deliveries;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.cli.output.Output;
import io.gatehouse.cli.output.Rows;
import io.gatehouse.cli.output.Table;
import io.gatehouse.cli.platform.ApiPath;
import io.gatehouse.cli.platform.Body;
import io.gatehouse.cli.platform.Connection;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "deliveries", description = "Shows what a webhook was sent, and sends it again.")
public final class DeliveriesCommand {

    private static final String WEBHOOK = "The webhook's id, from `gatehouse apps webhooks APP`.";
    private static final String DELIVERY = "The delivery's id.";

    @Mixin
    final Connection connection = new Connection();

    @Mixin
    final Output output = new Output();

    static final class Start {
        @Option(names = "--since", paramLabel = "TIME", description = "Such as 2027-01-31T09:00:00Z.")
        @Nullable
        Instant since;

        @Option(names = "--last", paramLabel = "SPAN", description = "Such as 2h.")
        Duration last = Duration.ZERO;

        Instant time() {
            return since == null ? Instant.now().minus(last) : since;
        }
    }

    @Command(description = "Lists or searches a webhook's deliveries, newest first.")
    void list(
            @Parameters(paramLabel = "WEBHOOK", description = WEBHOOK) String webhook,
            @Mixin Filter filter,
            @Mixin Rows rows) {
        ApiPath target = filter.on(ApiPath.of("/api/v1/webhooks/%s/deliveries", webhook));
        output.table(
                connection.open().list(target, "deliveries", rows.limit()),
                Table.of(
                        "deliveries",
                        "delivery=deliveryId",
                        "type",
                        "status",
                        "attempts=attemptCount",
                        "created=createdAt",
                        "next attempt=nextAttemptAt",
                        "code=lastStatusCode"));
    }

    @Command(description = "Searches the deliveries of all an app's webhooks, newest first.")
    void search(
            @Parameters(paramLabel = "APP", description = "The app's id.") String app,
            @Mixin Filter filter,
            @Mixin Rows rows) {
        ApiPath target = filter.on(ApiPath.of("/api/v1/apps/%s/deliveries", app));
        output.table(
                connection.open().list(target, "deliveries", rows.limit()),
                Table.of(
                        "deliveries",
                        "webhook=webhookId",
                        "delivery=deliveryId",
                        "type",
                        "status",
                        "code=lastStatusCode",
                        "created=createdAt"));
    }

    @Command(description = "Shows a delivery and its attempts.")
    void show(
            @Parameters(paramLabel = "WEBHOOK", description = WEBHOOK) String webhook,
            @Parameters(paramLabel = "DELIVERY", description = DELIVERY) String delivery) {
        JsonNode answer = connection.open().get(ApiPath.of("/api/v1/webhooks/%s/deliveries/%s", webhook, delivery));
        output.details(
                answer,
                answer.path("delivery"),
                Table.of(
                        "attempts",
                        "attempt=number",
                        "at=attemptedAt",
                        "ms=durationMs",
                        "status=statusCode",
                        "error=errorKind",
                        "reply"));
    }

    @Command(description = "Sends one delivery again.")
    void replay(
            @Parameters(paramLabel = "WEBHOOK", description = WEBHOOK) String webhook,
            @Parameters(paramLabel = "DELIVERY", description = DELIVERY) String delivery) {
        ApiPath target = ApiPath.of("/api/v1/webhooks/%s/deliveries/%s/replay", webhook, delivery);
        output.message(connection.open().send("POST", target, new Body()), "Queued " + delivery + " again.");
    }

    @Command(description = "Sends again every dead letter since a given time.")
    void recover(
            @Parameters(paramLabel = "WEBHOOK", description = WEBHOOK) String webhook,
            @ArgGroup(multiplicity = "1") Start start,
            @Option(names = "--until", paramLabel = "TIME", description = "Default: now.") @Nullable Instant until,
            @Option(names = "--missed", description = "Also sends the events that the webhook never got.")
                    boolean missed) {
        Body period =
                new Body().with("since", start.time()).with("until", until).with("missed", missed ? true : null);
        JsonNode answer = connection.open().send("POST", ApiPath.of("/api/v1/webhooks/%s/recover", webhook), period);
        String summary = "Dead letters to be sent again: " + answer.path("count") + ".";
        String atLeast = answer.path("truncated").asBoolean() ? "at least " : "";
        output.message(
                answer, missed ? summary + " Missed events: " + atLeast + answer.path("missedCount") + "." : summary);
    }
}
