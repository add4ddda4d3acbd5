package io.gatehouse.system.fuzz;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.system.leaks.GitHub;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Metrics;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Runs Schemathesis against the OpenAPI document that the shared stack serves. */
final class Schemathesis {

    /** Each of these has the platform call a server that its input names, so only tests of their own may call them. */
    private static final List<String> LEFT_OUT = List.of(
            "POST /login", "GET /api/auth/login", "POST /api/v1/communities", "POST /api/v1/communities/preflight");

    private Schemathesis() {}

    static void assertNoServerError(String options, Duration limit, Path scratch) throws IOException {
        Stack stack = Stack.shared();
        Map<String, String> cookies = SignedInUser.newcomer().cookies();
        // A signed report makes the gateway fetch GitHub's keys, and it answers 503 if nothing serves them.
        try (var receiver = new Receiver();
                var github = new GitHub()) {
            Map<String, ?> setup = Map.of(
                    "receiver",
                    receiver.url(),
                    "otherUser",
                    SignedInUser.newcomer().id(),
                    "operatorKey",
                    stack.env("GATEHOUSE_OPERATOR_KEY"),
                    "app",
                    appWithWebhook(receiver),
                    "spare",
                    appWithWebhook(receiver),
                    "session",
                    Map.of(
                            "Cookie",
                            "sid=" + cookies.get("sid") + "; csrf-token=" + cookies.get("csrf-token"),
                            "x-csrf-token",
                            cookies.get("csrf-token")));
            double before = Metrics.of(stack, "GATEWAY").sum("gatehouse_http_requests_seconds_count{status=\"2xx\"");

            Shell.Result result = Shell.run(
                    "cd '%s' && schemathesis --no-color run %s/openapi.json --checks not_a_server_error --seed 1 %s %s"
                            .formatted(scratch, stack.url(), exclusions(), options),
                    Map.of(
                            "FUZZ_SETUP",
                            new ObjectMapper().writeValueAsString(setup),
                            "PYTHONPATH",
                            LocalStack.checkout()
                                    .resolve("system-tests/src/test/resources")
                                    .toString(),
                            "PYTHONDONTWRITEBYTECODE",
                            "1",
                            "SCHEMATHESIS_HOOKS",
                            "fuzz_hooks"),
                    limit);

            System.out.println(result.output());
            assertThat(result.status())
                    .as("the status of Schemathesis, whose report is above")
                    .isZero();
            assertThat(Metrics.of(stack, "GATEWAY").sum("gatehouse_http_requests_seconds_count{status=\"2xx\"")
                            - before)
                    .as("requests that got past every check")
                    .isGreaterThan(50);
        }
    }

    private static String exclusions() {
        return LEFT_OUT.stream()
                .map(operation -> "--exclude-name '" + operation + "'")
                .collect(joining(" "));
    }

    private static Map<String, String> appWithWebhook(Receiver receiver) {
        Api.App app = Api.registerApp();
        return Map.of(
                "id",
                app.id(),
                "key",
                app.key(),
                "webhook",
                Api.subscribe(app, receiver, "member.left").id());
    }
}
