package io.gatehouse.system.support;

import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs what a user would type into bash, in the checkout. */
public final class Shell {

    /** The output holds both streams. */
    public record Result(int status, String output) {}

    /** Where {@code system-tests/install-tools} puts Helm, promtool and the Python tools. */
    private static final String TOOLS =
            System.getenv().getOrDefault("XDG_CACHE_HOME", System.getenv("HOME") + "/.cache") + "/gatehouse/tools";

    private Shell() {}

    public static Result run(String script) {
        return run(script, Map.of());
    }

    public static Result run(String script, Map<String, String> environment) {
        return run(script, environment, Duration.ofMinutes(5));
    }

    public static Result run(String script, Map<String, String> environment, Duration limit) {
        try {
            Path output = Files.createTempFile("gatehouse-shell", ".log");
            ProcessBuilder command = bash(script).redirectOutput(output.toFile());
            command.environment().putAll(environment);
            Process shell = command.start();
            try {
                shell.getOutputStream().close();
                if (!shell.waitFor(limit.toSeconds(), TimeUnit.SECONDS)) {
                    throw new AssertionError("`" + script + "` did not end. It wrote:\n" + Files.readString(output));
                }
                return new Result(shell.exitValue(), Files.readString(output));
            } finally {
                shell.destroy();
                Files.delete(output);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    /** For a program that a test starts and stops itself. */
    public static ProcessBuilder bash(String script) {
        var command = new ProcessBuilder("bash", "-c", script)
                .directory(LocalStack.checkout().toFile())
                .redirectErrorStream(true);
        command.environment()
                .merge("PATH", TOOLS + "/bin:" + TOOLS + "/python/bin", (path, tools) -> tools + ":" + path);
        return command;
    }
}
