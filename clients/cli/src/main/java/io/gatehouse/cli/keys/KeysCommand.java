package io.gatehouse.cli.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.cli.apps.RightsOptions;
import io.gatehouse.cli.output.Output;
import io.gatehouse.cli.output.Rows;
import io.gatehouse.cli.output.Table;
import io.gatehouse.cli.output.Terminal;
import io.gatehouse.cli.platform.ApiPath;
import io.gatehouse.cli.platform.Body;
import io.gatehouse.cli.platform.CommandFailure;
import io.gatehouse.cli.platform.Connection;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "keys", description = "Lists, adds, rotates and revokes an app's keys, and reports a leaked one.")
public final class KeysCommand {

    private static final String APP = "The app's id.";

    /** Room for a key and the white space around it. */
    private static final int MOST_READ = 1024;

    @Mixin
    final Connection connection = new Connection();

    @Mixin
    final Output output = new Output();

    @Command(description = "Lists an app's keys, newest first.")
    void list(@Parameters(paramLabel = "APP", description = APP) String app, @Mixin Rows rows) {
        output.table(
                connection.open().list(ApiPath.of("/api/v1/apps/%s/keys", app), "keys", rows.limit()),
                Table.of(
                        "keys",
                        "key=keyId",
                        "name",
                        "hint",
                        "primary",
                        "status",
                        "expires=expiresAt",
                        "last used=lastUsedAt"));
    }

    @Command(description = "Adds a named key, and prints it. With no rights named, it has the app's.")
    void create(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Parameters(paramLabel = "NAME", description = "What the key is for.") String name,
            @Mixin RightsOptions rights,
            @Option(names = "--expires-in", paramLabel = "SPAN", description = "Such as 30d. Default: never.") @Nullable
                    Duration lifetime) {
        Body key = rights.body()
                .with("name", name)
                .with("expiresAt", lifetime == null ? null : Instant.now().plus(lifetime));
        JsonNode answer = connection.open().send("POST", ApiPath.of("/api/v1/apps/%s/keys", app), key);
        output.newKey(answer, "Created " + answer.at("/key/keyId").asText() + ".");
    }

    @Command(description = "Replaces a key, and prints its successor.")
    void rotate(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Parameters(paramLabel = "KEY", arity = "0..1", description = "The key's id. Default: the primary key.")
                    @Nullable
                    String key,
            @Option(
                            names = "--grace",
                            paramLabel = "SPAN",
                            defaultValue = "0s",
                            description = "How long the old key goes on working, up to 7d. Default: not at all.")
                    Duration grace,
            @Option(
                            names = "--compromised",
                            description =
                                    "Ends every key in its line of rotations, and pauses the webhooks that they made or changed.")
                    boolean compromised,
            @Option(names = "--reason", paramLabel = "TEXT", description = "Why, for the audit log.") @Nullable
                    String reason) {
        Body rotation = new Body()
                .with("keyId", key)
                .with("graceSeconds", grace.toSeconds())
                .with("compromised", compromised ? true : null)
                .with("reason", reason);
        JsonNode answer = connection.open().send("POST", ApiPath.of("/api/v1/apps/%s/rotate-key", app), rotation);
        output.newKey(answer, "Made the successor.");
        if (compromised) {
            System.err.println(Terminal.plain(answer.path("message").asText()));
        }
    }

    @Command(description = "Revokes one key, at once.")
    void revoke(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Parameters(paramLabel = "KEY", description = "The key's id.") String key) {
        output.message(
                connection.open().send("DELETE", ApiPath.of("/api/v1/apps/%s/keys/%s", app, key), new Body()),
                "Revoked " + key + ".");
    }

    @Command(description = "Reports a leaked key, which it reads from standard input. It needs no credential.")
    void report() {
        JsonNode answer =
                connection.openAsGuest().send("POST", ApiPath.of("/api/v1/leaks"), new Body().with("key", readKey()));
        output.message(answer, answer.path("message").asText());
    }

    /** Never an argument, which {@code ps} and the shell's history would show. */
    private static String readKey() {
        String key = readInput().strip();
        if (key.isEmpty()) {
            throw CommandFailure.usage("Give the key on standard input.");
        }
        return key;
    }

    private static String readInput() {
        try {
            byte[] input = System.in.readNBytes(MOST_READ + 1);
            if (input.length > MOST_READ) {
                throw CommandFailure.usage("Standard input must hold one key, and nothing else.");
            }
            return new String(input, UTF_8).replaceFirst("^\uFEFF", "");
        } catch (IOException unreadable) {
            throw CommandFailure.usage("Could not read standard input: " + unreadable.getMessage());
        }
    }
}
