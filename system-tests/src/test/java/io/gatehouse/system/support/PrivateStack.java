package io.gatehouse.system.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;

/** A stack that belongs to one test class, which marks itself {@link OwnStack}. It has no social-service unless asked. */
public final class PrivateStack implements AutoCloseable {
    private final Stack stack;
    private String port = "0";

    public PrivateStack(Path folder) {
        this.stack = new Stack(folder);
    }

    public Stack stack() {
        return stack;
    }

    public Stack upWithStoresOnly() {
        return up("--stores-only", Map.of());
    }

    public Stack up(Map<String, String> settings) {
        return up("--without-social", settings);
    }

    /** Every start after the first takes the same ports. */
    public Stack up(String options, Map<String, String> settings) {
        Path file = stack.folder().resolveSibling(stack.folder().getFileName() + ".env");
        try {
            Files.write(
                    file,
                    Stream.concat(
                                    Stream.of("GATEHOUSE_JAVA_OPTIONS=-XX:TieredStopAtLevel=1"),
                                    settings.entrySet().stream()
                                            .map(setting -> setting.getKey() + "=" + setting.getValue()))
                            .toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        run("up --detach --port %s --settings %s %s".formatted(port, file, options));
        port = String.valueOf(stack.port(0));
        return stack;
    }

    /** Runs {@code ./gatehouse} on this stack, and gives its output. */
    public String run(String arguments) {
        Shell.Result result = Shell.run(
                "./gatehouse " + arguments,
                Map.of("GATEHOUSE_DATA", stack.folder().toString()));
        assertThat(result.status()).as(result.output()).isZero();
        return result.output();
    }

    public void down() {
        run("down");
    }

    @Override
    public void close() {
        down();
    }
}
