package io.gatehouse.system.history;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.system.faults.Balancer;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntPredicate;

/** The calls of a history. An answer that is neither expected nor a 503 is a finding. */
final class Calls {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** The call got a 503, or no answer. */
    static final class Unanswered extends Exception {}

    final Queue<String> findings = new ConcurrentLinkedQueue<>();
    private final Balancer gateways;
    private final Map<String, String> operator;

    Calls(Stack stack) {
        this.gateways = new Balancer(stack.gatewayUrls());
        this.operator = Map.of("X-Operator-Key", stack.env("GATEHOUSE_OPERATOR_KEY"));
    }

    JsonNode asOperator(String method, String path, Map<String, ?> body) throws Unanswered {
        return send(method + " " + path, method, path, operator, body, status -> status / 100 == 2);
    }

    JsonNode send(
            String what,
            String method,
            String path,
            Map<String, String> headers,
            Map<String, ?> body,
            IntPredicate expected)
            throws Unanswered {
        try {
            HttpResponse<String> answer =
                    gateways.send(method, path, headers, method.equals("GET") ? "" : JSON.writeValueAsString(body));
            if (expected.test(answer.statusCode())) {
                return JSON.readTree(answer.body());
            }
            if (answer.statusCode() != 503) {
                findings.add("Wrong answer: %s got %d %s".formatted(what, answer.statusCode(), answer.body()));
            }
        } catch (HttpTimeoutException hung) {
            findings.add("No answer: " + what);
        } catch (IOException gatewayKilled) {
            // As good as a 503.
        } catch (InterruptedException stopped) {
            throw new IllegalStateException(stopped);
        }
        throw new Unanswered();
    }
}
