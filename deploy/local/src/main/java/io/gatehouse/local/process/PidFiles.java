package io.gatehouse.local.process;

import io.gatehouse.local.host.DataDir;
import io.gatehouse.local.host.Disk;
import io.gatehouse.local.host.Machine;
import io.gatehouse.local.host.Wait;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The record of a stack's processes. It outlives the launcher, so any later launcher can find and stop them. */
public final class PidFiles {

    static final String LAUNCHER = "launcher";

    private static final Set<String> STORES = Set.of("postgres", "redis", "kafka");
    private static final Duration GRACE = Duration.ofSeconds(20);

    private final DataDir data;

    public PidFiles(DataDir data) {
        this.data = data;
    }

    /** The live process of that name. Ids are reused, so a process outside this stack does not count. */
    public Optional<ProcessHandle> find(String name) throws IOException {
        return read(name)
                .filter(process -> process.info()
                        .commandLine()
                        .filter(line -> line.contains(data.root() + "/"))
                        .isPresent());
    }

    /** Stops the stores last, so that the services can finish their work. Returns whether anything was running. */
    public boolean stopAll() throws IOException, InterruptedException {
        List<String> names = Disk.names(data.run(), ".pid").stream()
                .filter(name -> !name.equals(LAUNCHER))
                .toList();
        boolean services =
                stop(names.stream().filter(name -> !STORES.contains(name)).toList());
        boolean stores = stop(names.stream().filter(STORES::contains).toList());
        return services || stores;
    }

    void write(String name, long pid) throws IOException {
        Disk.writePrivate(file(name), pid + "\n");
    }

    Optional<ProcessHandle> read(String name) throws IOException {
        try {
            return ProcessHandle.of(Long.parseLong(Files.readString(file(name)).strip()));
        } catch (NoSuchFileException | NumberFormatException e) {
            return Optional.empty();
        }
    }

    void remove(String name) throws IOException {
        Files.deleteIfExists(file(name));
    }

    private boolean stop(List<String> names) throws IOException, InterruptedException {
        boolean any = anyAlive(names);
        for (String name : names) {
            askToStop(name);
        }
        if (!Wait.until(GRACE, () -> !anyAlive(names))) {
            for (String name : names) {
                find(name).ifPresent(ProcessHandle::destroyForcibly);
            }
            Wait.until(GRACE, () -> !anyAlive(names));
        }
        for (String name : names) {
            remove(name);
        }
        return any;
    }

    private void askToStop(String name) throws IOException, InterruptedException {
        Optional<ProcessHandle> process = find(name);
        if (process.isPresent() && name.equals("postgres")) {
            // On SIGTERM, PostgreSQL would wait for every client to leave, such as an open psql.
            Machine.succeeds("/bin/sh", "-c", "kill -INT " + process.get().pid());
        } else {
            process.ifPresent(ProcessHandle::destroy);
        }
    }

    private boolean anyAlive(List<String> names) throws IOException {
        for (String name : names) {
            if (find(name).isPresent()) {
                return true;
            }
        }
        return false;
    }

    private Path file(String name) {
        return data.run().resolve(name + ".pid");
    }
}
