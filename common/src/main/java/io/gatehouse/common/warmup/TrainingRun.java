package io.gatehouse.common.warmup;

import io.quarkus.logging.Log;
import io.quarkus.runtime.Quarkus;
import io.smallrye.mutiny.Uni;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** A service's side of {@link ClassArchive}: it starts with no store in reach, loads what it would need, and exits. */
public final class TrainingRun {
    static final String PROPERTY = "io.gatehouse.training-run";

    /** Most of these are needed at a real start or by a first request, but only once a store has answered. */
    private static final List<String> PACKAGES = List.of(
            "io/gatehouse/",
            "io/vertx/pgclient/impl/",
            "io/vertx/sqlclient/",
            "io/vertx/redis/client/",
            "org/antlr/v4/runtime/",
            "org/flywaydb/",
            "org/hibernate/grammars/hql/",
            "org/postgresql/core/",
            "org/postgresql/jdbc/",
            "org/apache/kafka/clients/consumer/internals/",
            "org/apache/kafka/clients/producer/");

    private TrainingRun() {}

    public static boolean isThisProcess() {
        return Boolean.getBoolean(PROPERTY);
    }

    static void begin(Supplier<Uni<Void>> rehearsals) {
        new Thread(() -> train(rehearsals), "training").start();
    }

    private static void train(Supplier<Uni<Void>> rehearsals) {
        Path folder =
                Path.of(System.getProperty("java.class.path")).toAbsolutePath().resolveSibling(".");
        try (Stream<Path> files = Files.walk(folder)) {
            var rehearsed = rehearsals.get().subscribeAsCompletionStage();
            for (Path jar :
                    files.filter(file -> file.toString().endsWith(".jar")).toList()) {
                loadFrom(jar);
            }
            rehearsed.join();
            Quarkus.asyncExit(0);
        } catch (IOException | RuntimeException failure) {
            Log.error("The training run failed", failure);
            Quarkus.asyncExit(1);
        }
    }

    private static void loadFrom(Path jar) throws IOException {
        try (var file = new JarFile(jar.toFile())) {
            file.stream()
                    .map(JarEntry::getName)
                    .filter(name -> name.endsWith(".class") && PACKAGES.stream().anyMatch(name::startsWith))
                    .forEach(name ->
                            load(name.substring(0, name.lastIndexOf('.')).replace('/', '.')));
        }
    }

    private static void load(String name) {
        try {
            Class.forName(name, false, TrainingRun.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError optional) {
            Log.debugf("%s needs a library that this service does without: %s", name, optional);
        }
    }
}
