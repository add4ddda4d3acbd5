package io.gatehouse.local.demo;

import io.gatehouse.local.host.DataDir;
import io.gatehouse.local.host.EnvFile;
import io.gatehouse.local.host.LaunchFailure;
import io.gatehouse.local.host.Machine;
import io.gatehouse.local.stack.Background;
import io.gatehouse.local.stack.DataOption;
import io.gatehouse.local.stack.Running;
import io.gatehouse.local.stack.StackOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Walks through the main job. Starts a stack if none is running.")
public final class DemoCommand implements Callable<Integer> {

    private static final String WHAT_NEXT = """

            That is the main job. The stack is still running, at %1$s. What to try next:

              Register an app of your own ("Try it" in README.md goes on from here):
                . %2$s
                curl -s "$GATEHOUSE_URL/api/v1/apps/register" -H "X-Operator-Key: $GATEHOUSE_OPERATOR_KEY" \\
                  -H 'Content-Type: application/json' -d '{"name": "My app", "domain": "app.example.com"}'

              See the processes:  %4$s status%3$s
              Read their logs:    %4$s logs%3$s
              Stop the stack:     %4$s down%3$s
            """;

    @Mixin
    DataOption data = new DataOption();

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "The gateway's port, if a stack has to be started. Default: ${DEFAULT-VALUE}.")
    int port = StackOptions.DEFAULT_PORT;

    @Override
    public Integer call() throws IOException, InterruptedException {
        DataDir dir = data.dir();
        Optional<Running> running = Running.in(dir);
        if (running.isEmpty() && !Background.start(dir, StackOptions.onPort(port))) {
            return 1;
        }
        if (running.isPresent() && !running.get().hasServices()) {
            throw new LaunchFailure(
                    "This stack has only its stores: run " + Machine.command() + " down" + data.suffix() + " first.");
        }

        Map<String, String> env = EnvFile.read(dir.env());
        String url = value(env, "GATEHOUSE_URL");
        var publisher = new DemoPublisher(value(env, "KAFKA_BOOTSTRAP_SERVERS"), value(env, "KAFKA_TOPIC_PREFIX"));
        try (var endpoint = new PartnerEndpoint()) {
            new Tour(new DemoClient(url, Duration.ofSeconds(2)), publisher, endpoint)
                    .run(value(env, "GATEHOUSE_OPERATOR_KEY"));
        }
        System.out.print(WHAT_NEXT.formatted(
                url, EnvFile.quote(fromHere(dir.env()).toString()), data.suffix(), Machine.command()));
        return 0;
    }

    private static String value(Map<String, String> env, String name) {
        return Objects.requireNonNull(env.get(name), name);
    }

    private static Path fromHere(Path path) {
        Path here = Path.of("").toAbsolutePath();
        return path.startsWith(here) ? here.relativize(path) : path;
    }
}
