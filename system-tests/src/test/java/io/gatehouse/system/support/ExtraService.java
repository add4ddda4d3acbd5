package io.gatehouse.system.support;

import static org.awaitility.Awaitility.await;

import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A process of a packaged service that belongs to one test. Nothing restarts it, and no other service calls it. */
public final class ExtraService implements AutoCloseable {

    private final Process process;
    private final Map<String, String> settings;
    private final Path log;

    private ExtraService(Process process, Map<String, String> settings, Path log) {
        this.process = process;
        this.settings = settings;
        this.log = log;
    }

    /** Does not wait, so that a test can watch it refuse to start. An empty value removes a setting. */
    public static ExtraService launch(Stack stack, String service, Map<String, String> changes) {
        Map<String, String> settings = stack.settingsForAnother(service);
        settings.putAll(changes);
        settings.values().removeIf(String::isEmpty);
        return launchWithOnly(stack, service, settings, "256m");
    }

    /** With none of the stack's own settings. */
    public static ExtraService launchWithOnly(Stack stack, String service, Map<String, String> settings, String heap) {
        Path jar = LocalStack.checkout().resolve(service + "/target/quarkus-app/quarkus-run.jar");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        var command = new ProcessBuilder(
                java,
                "-Xmx" + heap,
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-jar",
                jar.toString());
        command.environment().keySet().removeIf(name -> name.startsWith("GATEHOUSE_"));
        command.environment().putAll(settings);
        try {
            Path log = Files.createTempFile(stack.folder().resolve("logs"), "extra-" + service + "-", ".log");
            Process process = command.redirectErrorStream(true)
                    .redirectOutput(log.toFile())
                    .start();
            Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
            return new ExtraService(process, settings, log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public ExtraService awaitReady() {
        await().atMost(Defaults.START_LIMIT)
                .ignoreExceptions()
                .until(() -> !process.isAlive() || Readiness.service(managementUrl()));
        if (!process.isAlive()) {
            throw new AssertionError("The service exited while starting:\n" + log());
        }
        return this;
    }

    /** Returns its exit status. */
    public int awaitExit() {
        await().atMost(Defaults.START_LIMIT).until(() -> !process.isAlive());
        return process.exitValue();
    }

    public String url() {
        return url("GATEHOUSE_PORT");
    }

    public String internalUrl() {
        return url("GATEHOUSE_INTERNAL_PORT");
    }

    public String managementUrl() {
        return url("GATEHOUSE_MANAGEMENT_PORT");
    }

    public String log() {
        try {
            return Files.readString(log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sends SIGTERM, and does not wait. */
    public void terminate() {
        process.destroy();
    }

    /** As {@code kill -9} does. */
    public void kill() {
        process.destroyForcibly();
        awaitExit();
    }

    /** Stops it in good order, so that it leaves its consumer groups at once. */
    @Override
    public void close() {
        process.destroy();
        awaitExit();
    }

    private String url(String portSetting) {
        return "http://127.0.0.1:" + settings.get(portSetting);
    }
}
