package io.gatehouse.common.warmup;

import io.gatehouse.common.secrets.Secret;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * A program that archives a service's classes, parsed and verified, for the JVM to map at each start. Its class path is
 * the service's {@code quarkus-run.jar}, under the path by which the service will be started.
 */
public final class ClassArchive {
    private static final String LOOPBACK = "127.0.0.1";
    private static final int LIMIT_MINUTES = 4;

    private ClassArchive() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Path jar = Path.of(System.getProperty("java.class.path"));
        if (args.length != 1 || args[0].startsWith("-") || !jar.endsWith("quarkus-run.jar")) {
            System.err.println("Usage: java -cp quarkus-run.jar " + ClassArchive.class.getName() + " FOLDER");
            System.exit(2);
        }
        // The AOT cache also holds the classes linked, and profiles of their methods.
        boolean aot = Runtime.version().feature() >= 25;
        Path archive =
                Files.createDirectories(Path.of(args[0]).toAbsolutePath()).resolve(aot ? "classes.aot" : "classes.jsa");
        Files.deleteIfExists(archive);
        Path log = Files.createTempFile(archive.getParent(), "training", ".log");
        boolean made = train(jar, (aot ? "-XX:AOTCacheOutput=" : "-XX:ArchiveClassesAtExit=") + archive, log)
                && Files.exists(archive);
        if (!made) {
            Files.copy(log, System.err);
            System.err.println("The classes could not be archived. What the training run said is above.");
        }
        Files.delete(log);
        if (!made) {
            System.exit(1);
        }
        System.out.println((aot ? "-XX:AOTCache=" : "-XX:SharedArchiveFile=") + archive);
    }

    private static boolean train(Path jar, String output, Path log) throws IOException, InterruptedException {
        // Bound and not listening, so this port refuses every connection, and nothing else can take it meanwhile.
        try (var nobody = new Socket()) {
            nobody.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            var command = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-Xmx512m",
                            "-XX:+UseSerialGC",
                            "-XX:TieredStopAtLevel=1",
                            output,
                            "-D" + TrainingRun.PROPERTY + "=true",
                            "-jar",
                            jar.toString())
                    // Away from any settings in the caller's folder, which could lead to real stores.
                    .directory(jar.isAbsolute() ? jar.resolveSibling(".").toFile() : null)
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile());
            command.environment().clear();
            command.environment().putAll(settings(LOOPBACK + ":" + nobody.getLocalPort()));
            Process service = command.start();
            Runtime.getRuntime().addShutdownHook(new Thread(service::destroyForcibly));
            return service.waitFor(LIMIT_MINUTES, TimeUnit.MINUTES) && service.exitValue() == 0;
        }
    }

    private static Map<String, String> settings(String nobody) throws IOException {
        Map<String, String> settings = new HashMap<>();
        for (String service : List.of("TOKEN", "REGISTRY", "WEBHOOK", "INTERNAL")) {
            settings.put("GATEHOUSE_" + service + "_URLS", "http://" + nobody);
        }
        for (String client : List.of("GATEWAY", "REGISTRY", "SOCIAL")) {
            settings.put("GATEHOUSE_" + client + "_CLIENT_SECRET", Secret.randomHex(32));
        }
        settings.put("GATEHOUSE_OPERATOR_KEY", Secret.randomHex(32));
        settings.put(
                "GATEHOUSE_ENCRYPTION_KEYS", "training:" + Base64.getEncoder().encodeToString(Secret.randomBytes(32)));
        settings.put("GATEHOUSE_HOST", LOOPBACK);
        settings.put("GATEHOUSE_PORT", freePort());
        settings.put("GATEHOUSE_MANAGEMENT_PORT", "0");
        settings.put("GATEHOUSE_INTERNAL_PORT", "0");
        settings.put("GATEHOUSE_PUBLIC_URL", "http://" + nobody);
        settings.put("GATEHOUSE_DATABASE_URL", "postgresql://" + nobody + "/training");
        settings.put("GATEHOUSE_DATABASE_USER", "training");
        settings.put("GATEHOUSE_DATABASE_PASSWORD", "training");
        settings.put("GATEHOUSE_REDIS_URL", "redis://" + nobody);
        settings.put("GATEHOUSE_KAFKA_BOOTSTRAP_SERVERS", nobody);
        settings.put("GATEHOUSE_SHUTDOWN_DELAY", "0s");
        settings.put("QUARKUS_FLYWAY_MIGRATE_AT_START", "false");
        return settings;
    }

    private static String freePort() throws IOException {
        try (var socket = new ServerSocket()) {
            socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            return String.valueOf(socket.getLocalPort());
        }
    }
}
