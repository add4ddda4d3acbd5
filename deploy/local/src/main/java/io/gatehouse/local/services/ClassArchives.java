package io.gatehouse.local.services;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.local.host.Disk;
import io.gatehouse.local.host.LaunchFailure;
import io.gatehouse.local.host.Machine;
import io.gatehouse.local.host.Snapshot;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/**
 * Each build's classes, archived once for all of this user's stacks. An archive names its jars by a relative path, so it
 * fits every copy of the build that is started from its own folder.
 */
public final class ClassArchives {
    private static final Map<String, String> OPTIONS =
            Map.of("classes.jsa", "-XX:SharedArchiveFile=", "classes.aot", "-XX:AOTCache=");

    /** Of each service. One takes about 100 MB. */
    private static final int BUILDS_KEPT = 3;

    private ClassArchives() {}

    /** Makes those that are missing. A service whose archive cannot be made starts without one. */
    public static void prepare(List<Replica> replicas) throws IOException, InterruptedException {
        var work = new ArrayList<Callable<Void>>();
        for (Replica replica : replicas) {
            if (replica.number() == 1 && replica.takesArchive()) {
                Path jar = replica.copyOfBuild();
                File folder = folderFor(replica.service(), jar).toFile();
                // The time says which were used last.
                if (!folder.setLastModified(System.currentTimeMillis()) && !folder.exists()) {
                    work.add(() -> make(replica.service(), jar));
                }
            }
        }
        if (!work.isEmpty()) {
            System.out.println("  archiving the classes of a new build, so that it starts faster");
            ExecutorService threads =
                    Executors.newFixedThreadPool(Runtime.getRuntime().availableProcessors());
            try {
                threads.invokeAll(work);
            } finally {
                threads.shutdownNow();
            }
        }
    }

    /** The JVM's option for this build's archive, if it has one. */
    static Optional<String> optionFor(Service service, Path jar) throws IOException {
        Path folder = folderFor(service, jar);
        return OPTIONS.entrySet().stream()
                .filter(kind -> Files.exists(folder.resolve(kind.getKey())))
                .map(kind -> kind.getValue() + folder.resolve(kind.getKey()))
                .findFirst();
    }

    private static Void make(Service service, Path jar) throws InterruptedException {
        try {
            Disk.createOnce(
                    folderFor(service, jar),
                    draft -> Machine.run(new ProcessBuilder(
                                    Machine.java(),
                                    "-cp",
                                    jar.getFileName().toString(),
                                    "io.gatehouse.common.warmup.ClassArchive",
                                    draft.toString())
                            .directory(jar.resolveSibling(".").toFile())));
            dropOld(shelfOf(service));
        } catch (IOException | LaunchFailure e) {
            System.out.printf(
                    "  could not archive the classes of %s, so it may start slowly: %s%n", service.module(), e);
        }
        return null;
    }

    private static void dropOld(Path shelf) throws IOException {
        try (Stream<Path> folders = Files.list(shelf)) {
            for (Path old : folders.sorted(Comparator.comparing(
                            (Path folder) -> -folder.toFile().lastModified()))
                    .skip(BUILDS_KEPT)
                    .toList()) {
                Disk.delete(old);
            }
        }
    }

    private static Path folderFor(Service service, Path jar) throws IOException {
        String build = Machine.java()
                + System.getProperty("java.vm.version")
                + new TreeSet<>(Snapshot.listing(jar.resolveSibling(".").normalize()));
        return shelfOf(service)
                .resolve(UUID.nameUUIDFromBytes(build.getBytes(UTF_8)).toString());
    }

    private static Path shelfOf(Service service) {
        return Machine.cache("classes").resolve(service.module()).toAbsolutePath();
    }
}
