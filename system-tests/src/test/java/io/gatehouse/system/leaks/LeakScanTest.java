package io.gatehouse.system.leaks;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

/** Runs after every other test, and looks for secrets wherever they could have been left. */
@Order(Integer.MAX_VALUE)
class LeakScanTest {

    private static final Map<String, Pattern> SHAPES = Map.of(
            "an API key", Pattern.compile("osc_\\p{XDigit}{64}"),
            "a webhook secret", Pattern.compile("whsec_[A-Za-z0-9+/]{32}"),
            "a webhook's private key", Pattern.compile("whsk_[A-Za-z0-9+/]{43}"),
            "a webhook's own header", Pattern.compile("header-token-\\p{XDigit}{8}"),
            "a JWT", Pattern.compile("eyJ[\\w-]{10,}+\\.eyJ[\\w-]{10,}+\\.[\\w-]{20}"),
            "a private JWK", Pattern.compile("\"d[\\\\\"]+:[ \\\\\"]+[\\w-]{40}"),
            "a refresh token", Pattern.compile("ref-\\p{XDigit}{64}|osr_\\p{XDigit}{32}"),
            "an authorization code", Pattern.compile("(cod-|osa_)\\p{XDigit}{64}"),
            "a session id", Pattern.compile("-\\p{XDigit}{12}\\.\\p{XDigit}{64}"),
            "an app password", Pattern.compile("(?<![\\w-])[a-z2-7]{4}(-[a-z2-7]{4}){3}(?![\\w-])"));

    private final Stack stack = Stack.shared();
    private final Set<String> leaks = new TreeSet<>();
    private final Set<String> markerSeenIn = new TreeSet<>();

    @Test
    @Tag("promise")
    void noSecretIsLeftInTheClear() throws Exception {
        String marker = "marker-" + UUID.randomUUID();
        plant(marker);
        Map<String, String> configured = configuredSecrets();

        new Remains(stack, (place, text) -> {
                    SHAPES.forEach((what, shape) -> noteIf(shape.matcher(text).find(), what, place));
                    configured.forEach((what, secret) -> noteIf(text.contains(secret), what, place));
                    if (text.contains(marker)) {
                        markerSeenIn.add(place.split(" ", 2)[0]);
                    }
                })
                .readAll();

        assertThat(markerSeenIn).as("places that the scan can see into").contains("log", "kafka", "postgres", "redis");
        assertThat(leaks).isEmpty();
    }

    /** Leaves the marker in each place, and uses a key and a webhook secret in case this test runs alone. */
    private void plant(String marker) throws IOException {
        Api.App app = Api.registerApp();
        try (var receiver = new Receiver();
                Jedis redis = stack.redis()) {
            String secret = Api.subscribe(app, receiver, "member.joined").secret();
            assertThat(app.key()).containsPattern(SHAPES.get("an API key"));
            assertThat(secret).containsPattern(SHAPES.get("a webhook secret"));
            Topics.publishEvent("member.joined", app.audience(), '"' + marker + '"');
            receiver.awaitFirst();
            redis.setex("leak-scan", 600, marker);
        }
        Files.writeString(stack.folder().resolve("logs/leak-scan.log"), marker);
    }

    /** The stack's own passwords and keys. The encryption key is configured in base64. */
    private Map<String, String> configuredSecrets() throws IOException {
        Map<String, String> secrets = new HashMap<>();
        for (String line : Files.readAllLines(stack.folder().resolve("secrets"))) {
            String[] pair = line.split("=", 2);
            secrets.put(pair[0], pair[1]);
        }
        secrets.put(
                "the key ring",
                Base64.getEncoder().encodeToString(HexFormat.of().parseHex(secrets.get("ENCRYPTION_KEY"))));
        return secrets;
    }

    private void noteIf(boolean found, String what, String place) {
        if (found) {
            leaks.add(what + " in " + place);
        }
    }
}
