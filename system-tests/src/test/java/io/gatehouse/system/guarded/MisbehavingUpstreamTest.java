package io.gatehouse.system.guarded;

import static io.gatehouse.system.support.Api.registerApp;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.MisbehavingServer;
import io.gatehouse.testing.MisbehavingServer.Fault;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class MisbehavingUpstreamTest {

    private static final long SEED = Long.getLong("seed", 1);
    private static final int CALLERS = 8;

    private final List<App> apps = List.of(registerApp(), registerApp());
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @AutoClose
    private final MisbehavingServer upstream =
            new MisbehavingServer(Stack.shared().port(72));

    MisbehavingUpstreamTest() throws IOException {}

    @Test
    void noAnswerReachesTheWrongCaller() throws Exception {
        List<Boolean> served = callAtOnce(MisbehavingServer.paths(SEED, 1_500, Fault.shortOfSecondAnswers()));
        assertThat(served)
                .as("most calls are served")
                .filteredOn(whole -> whole)
                .hasSizeGreaterThan(1_200);
        assertThat(upstream.connections()).as("connections were reused").isLessThan(upstream.requests() * 2 / 3);

        assertThat(callAtOnce(MisbehavingServer.paths(SEED, 500, Fault.prompt())))
                .filteredOn(whole -> whole)
                .hasSizeGreaterThan(400);
    }

    private List<Boolean> callAtOnce(List<String> paths) throws Exception {
        ExecutorService callers = Executors.newFixedThreadPool(CALLERS);
        try {
            List<Boolean> served = new ArrayList<>();
            for (var call : callers.invokeAll(paths.stream()
                    .<Callable<Boolean>>map(path -> () -> call("/api/v1/odd" + path))
                    .toList())) {
                served.add(call.get());
            }
            return served;
        } finally {
            callers.shutdownNow();
        }
    }

    /**
     * Whether the caller got its own answer. It may also get an error, or a connection that breaks, but nothing else.
     */
    private boolean call(String path) throws InterruptedException {
        boolean writes = path.contains("EARLY") || path.hashCode() % 2 == 0;
        HttpRequest request = HttpRequest.newBuilder(URI.create(Stack.shared().url() + path))
                .header("X-Api-Key", apps.get(path.length() % 2).key())
                .method(
                        writes ? "POST" : "GET",
                        BodyPublishers.ofByteArray(new byte[path.contains("EARLY") ? 512 << 10 : writes ? 100 : 0]))
                .timeout(Duration.ofMinutes(1))
                .build();
        try {
            HttpResponse<String> answer = client.send(request, BodyHandlers.ofString());
            if (answer.statusCode() != 200) {
                assertThat(answer.statusCode()).as(path).isEqualTo(writes ? 502 : 503);
                return false;
            }
            assertThat(answer.headers().firstValue("X-Path")).hasValue(path);
            assertThat(answer.body()).isEqualTo(path);
            return true;
        } catch (IOException brokenOff) {
            assertThat(path).as("%s", brokenOff).matches(".*/(HALF_CLOSE_IN_BODY|EARLY_ANSWER.*)");
            return false;
        }
    }
}
