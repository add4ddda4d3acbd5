package io.gatehouse.system.webhooks;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Receiver.Request;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Topics;
import io.gatehouse.testing.LocalStack;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Runs the verification snippets of docs/webhooks.md, as they are printed, on a real delivery. */
@ExtendWith(Hook.Cleanup.class)
class ManualTest {
    private static final String NODE = """
            const given = JSON.parse(process.env.GIVEN);
            console.log(given.map(one => verify(one.secret, one.headers, Buffer.from(one.body))).join(" "));""";
    private static final String PYTHON = """
            import json, os
            given = json.loads(os.environ["GIVEN"])
            print(*(str(verify(one["secret"], one["headers"], one["body"].encode())).lower() for one in given))""";

    private static final JsonArray CASES = new JsonArray();

    @BeforeAll
    static void receiveADeliveryWhileItsSecretRotates() throws Exception {
        try (var receiver = new Receiver()) {
            Hook hook = Hook.of(Api.registerApp(), receiver);
            String next = hook.post("/rotate-secret", Map.of()).extract().path("secret");
            Topics.publishEvent(Hook.TYPE, hook.app().audience(), "{\"name\":\"Zoë 😀\",\"price\":1.10}");
            Request request = receiver.awaitFirst();
            JsonObject headers = headersOf(request);
            long anHourAgo = Instant.now().getEpochSecond() - 3_600;
            JsonObject stale = headers.copy()
                    .put("webhook-timestamp", Long.toString(anHourAgo))
                    .put(
                            "webhook-signature",
                            new com.standardwebhooks.Webhook(next)
                                    .sign(request.header("webhook-id"), anHourAgo, request.text()));

            add(hook.secret(), headers, request.text());
            add(next, headers, request.text());
            add(next, headers, request.text().replace("1.10", "1.1"));
            add(next, stale, request.text());
            add(next, new JsonObject(), request.text());
        }
    }

    @Test
    void theNodeSnippetAcceptsEitherSecretAndNothingAlteredStaleOrUnsigned() throws IOException {
        assertThat(run("node --input-type=module -e", snippet("js", 0) + NODE, CASES))
                .isEqualTo("true true false false false");
    }

    @Test
    void thePythonSnippetAcceptsEitherSecretAndNothingAlteredStaleOrUnsigned() throws IOException {
        assertThat(run("python3 -c", snippet("python", 0) + PYTHON, CASES)).isEqualTo("true true false false false");
    }

    @Test
    void theSnippetForAPublicKeyAcceptsEitherKeyAndNothingAlteredOrUnsigned() throws IOException {
        try (var receiver = new Receiver()) {
            Hook hook = Hook.of(Api.registerApp(), receiver.url(), Map.of("signing", "ed25519"));
            String first = hook.get("").getString("webhook.publicKey");
            String next = hook.post("/rotate-secret", Map.of()).extract().path("publicKey");
            hook.publish();
            Request request = receiver.awaitFirst();
            JsonArray cases = JsonArray.of(
                    caseOf(first, headersOf(request), request.text()),
                    caseOf(next, headersOf(request), request.text()),
                    caseOf(next, headersOf(request), request.text() + " "),
                    caseOf(next, new JsonObject(), request.text()));

            assertThat(run("node --input-type=module -e", snippet("js", 1) + NODE, cases))
                    .isEqualTo("true true false false");
        }
    }

    private static void add(String secret, JsonObject headers, String body) {
        CASES.add(caseOf(secret, headers, body));
    }

    private static JsonObject caseOf(String secret, JsonObject headers, String body) {
        return JsonObject.of("secret", secret, "headers", headers, "body", body);
    }

    private static JsonObject headersOf(Request request) {
        JsonObject headers = new JsonObject();
        request.headers().forEach((name, values) -> headers.put(name.toLowerCase(Locale.ROOT), values.get(0)));
        return headers;
    }

    private static String snippet(String language, int index) throws IOException {
        String manual = Files.readString(LocalStack.checkout().resolve("docs/webhooks.md"));
        return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
                .matcher(manual)
                .results()
                .skip(index)
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    private static String run(String interpreter, String program, JsonArray cases) {
        // In ASCII, so that the locale cannot change it on its way through the environment.
        String given = cases.encode()
                .chars()
                .mapToObj(unit -> unit < 128 ? Character.toString(unit) : "\\u%04x".formatted(unit))
                .collect(Collectors.joining());
        return Shell.run(interpreter + " \"$PROGRAM\"", Map.of("PROGRAM", program, "GIVEN", given))
                .output()
                .strip();
    }
}
