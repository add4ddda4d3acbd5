package io.gatehouse.cli.listen;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.cli.output.Terminal;
import io.gatehouse.cli.platform.CommandFailure;
import io.gatehouse.cli.platform.Connection;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "listen",
        description = {
            "Receives webhooks on a local port, verifies them and prints them.",
            "With --events it makes a webhook, and deletes it when it ends. Without, it verifies with the secret in "
                    + ListenCommand.SECRET + "."
        })
public final class ListenCommand implements Callable<Integer> {

    static final String SECRET = "GATEHOUSE_WEBHOOK_SECRET";

    @Mixin
    final Connection connection = new Connection();

    @ArgGroup(exclusive = false)
    @Nullable
    TemporaryWebhook subscription;

    @Option(names = "--port", paramLabel = "PORT", description = "On 127.0.0.1. Default: any that is free.")
    int port;

    @Option(names = "--count", paramLabel = "N", description = "Ends after this many deliveries.")
    long count = Long.MAX_VALUE;

    @Option(names = "--json", description = "Prints only each delivery's body, on one line.")
    boolean json;

    @Override
    public Integer call() throws InterruptedException {
        try (var inbox = new Inbox(port)) {
            inbox.open(
                    subscription == null
                            ? givenSecret()
                            : subscription.lastingUntilExit(connection.open(), inbox.url()));
            System.err.println("Listening on " + inbox.url());
            for (long seen = 0; seen < count && !System.out.checkError(); seen++) {
                print(inbox.take());
            }
        }
        return 0;
    }

    private static String givenSecret() {
        return Connection.variable(SECRET)
                .orElseThrow(() -> CommandFailure.usage(
                        "Give --events, or set " + SECRET + " to the secret of a webhook that you have."));
    }

    /** JSON holds line breaks and tabs only between its tokens, so a space can stand for them. */
    private void print(String body) {
        String line = body.strip().replaceAll("[\\r\\n\\t]+", " ");
        System.out.println(Terminal.plain(
                json ? line : Instant.now().truncatedTo(ChronoUnit.SECONDS) + "  " + typeOf(body) + "  " + line));
    }

    private static String typeOf(String body) {
        try {
            JsonNode delivery = new ObjectMapper().readTree(body);
            return delivery.path("type").asText(delivery.path("eventName").asText("-"));
        } catch (JsonProcessingException notJson) {
            return "-";
        }
    }
}
