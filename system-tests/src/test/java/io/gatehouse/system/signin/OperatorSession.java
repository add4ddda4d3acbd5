package io.gatehouse.system.signin;

import io.gatehouse.system.support.Stack;
import java.util.Map;

/** Signs in the DID that the shared stack lists as an operator. */
public final class OperatorSession {
    private OperatorSession() {}

    public static Map<String, String> cookies() {
        try (MockServer listed = new MockServer(Stack.shared().port(86))) {
            return Map.copyOf(new Browser().signIn(listed).cookies());
        }
    }
}
