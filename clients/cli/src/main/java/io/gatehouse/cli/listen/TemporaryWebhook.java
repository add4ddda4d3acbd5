package io.gatehouse.cli.listen;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.cli.output.Terminal;
import io.gatehouse.cli.platform.ApiPath;
import io.gatehouse.cli.platform.Body;
import io.gatehouse.cli.platform.CommandFailure;
import io.gatehouse.cli.platform.Platform;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A webhook that exists only while {@code listen} runs. */
final class TemporaryWebhook {

    @Option(
            names = "--events",
            required = true,
            split = ",",
            paramLabel = "TYPE",
            description = "Such as member.joined or 'member.*'.")
    List<String> events = new ArrayList<>();

    @Option(names = "--app", paramLabel = "APP", description = "Whose events. An app's own key needs none.")
    @Nullable
    String app;

    @Option(
            names = "--public-url",
            paramLabel = "URL",
            description = "A tunnel to the port, for a platform on another machine.")
    @Nullable
    String publicUrl;

    /** Gives the webhook's secret. */
    String lastingUntilExit(Platform platform, String localUrl) {
        JsonNode webhook = platform.send(
                        "POST",
                        ApiPath.of("/api/v1/webhooks").with("appId", app),
                        new Body()
                                .with("url", requireNonNullElse(publicUrl, localUrl))
                                .with("events", events))
                .path("webhook");
        Runtime.getRuntime()
                .addShutdownHook(
                        new Thread(() -> delete(platform, webhook.path("id").asText())));
        return webhook.path("secret").asText();
    }

    private static void delete(Platform platform, String id) {
        try {
            platform.send("DELETE", ApiPath.of("/api/v1/webhooks/%s", id), new Body());
        } catch (CommandFailure failure) {
            System.err.println(Terminal.plain("The webhook " + id + " is still there: " + failure.getMessage()));
        }
    }
}
