package io.gatehouse.cli.platform;

import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options that say which platform is meant. Keys come only from the environment, where {@code ps} shows none. */
public final class Connection {

    private static final String URL = "GATEHOUSE_URL";
    private static final String OPERATOR_KEY = "GATEHOUSE_OPERATOR_KEY";
    private static final String API_KEY = "GATEHOUSE_API_KEY";

    @Option(
            names = "--url",
            paramLabel = "URL",
            scope = ScopeType.INHERIT,
            description = "The platform. Default: GATEHOUSE_URL, or else the local stack.")
    @Nullable
    String url;

    @Option(
            names = "--data",
            scope = ScopeType.INHERIT,
            paramLabel = "DIR",
            description = "The local stack's folder, if not the usual one.")
    @Nullable
    Path data;

    public Platform open() {
        Properties stack = localStack();
        Optional<String> local = Optional.ofNullable(stack.getProperty(URL));
        URI origin = originMeant(stack, URL + " and " + OPERATOR_KEY);
        // The local stack's key goes to no other address.
        Optional<String> localKey =
                local.map(Connection::origin).filter(origin::equals).map(same -> stack.getProperty(OPERATOR_KEY));
        return key(OPERATOR_KEY)
                .map(key -> Platform.asOperator(origin, key))
                .or(() -> key(API_KEY).map(key -> Platform.asApp(origin, key)))
                .or(() -> localKey.map(key -> Platform.asOperator(origin, key)))
                .orElseThrow(() -> CommandFailure.usage(
                        "Set %s, or an app's %s, for %s.".formatted(OPERATOR_KEY, API_KEY, origin)));
    }

    /** For a route that needs no credential. */
    public Platform openAsGuest() {
        return Platform.asGuest(originMeant(localStack(), URL));
    }

    private URI originMeant(Properties stack, String toSet) {
        return origin(Optional.ofNullable(url)
                .or(() -> variable(URL))
                .or(() -> Optional.ofNullable(stack.getProperty(URL)))
                .orElseThrow(() ->
                        CommandFailure.usage("There is no local stack in %s. Start one with `gatehouse up`, or set %s."
                                .formatted(folder(), toSet))));
    }

    public static Optional<String> variable(String name) {
        return Optional.ofNullable(System.getenv(name)).map(String::strip).filter(value -> !value.isEmpty());
    }

    private static Optional<String> key(String name) {
        Optional<String> key = variable(name);
        if (key.isPresent() && !key.get().matches("\\p{Print}+")) {
            throw CommandFailure.usage(name + " holds a character that no key has.");
        }
        return key;
    }

    private Path folder() {
        return Optional.ofNullable(data)
                .or(() -> variable("GATEHOUSE_DATA").map(Path::of))
                .orElse(Path.of(System.getProperty("gatehouse.home", "."), ".gatehouse"));
    }

    /** Empty also when the stack is another user's. */
    private Properties localStack() {
        var values = new Properties();
        Path file = folder().resolve("env");
        if (Files.isReadable(file)) {
            try (var lines = Files.newBufferedReader(file)) {
                values.load(lines);
            } catch (IOException unreadable) {
                throw CommandFailure.usage("Could not read " + file + ": " + unreadable.getMessage());
            }
        }
        return values;
    }

    private static URI origin(String typed) {
        CommandFailure wrong = CommandFailure.usage(
                "The platform's address must be a URL such as https://api.example.com, not " + typed);
        try {
            URI origin = new URI(typed.strip().replaceFirst("/+$", ""));
            if (origin.getHost() == null
                    || origin.getPort() > 65_535
                    || !origin.toString().matches("(?i)https?://[^?#@]+")) {
                throw wrong;
            }
            return origin;
        } catch (URISyntaxException malformed) {
            throw wrong;
        }
    }
}
