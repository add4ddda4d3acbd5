package io.gatehouse.local.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** The folder that holds all of one stack's state. */
public record DataDir(Path root) {

    /** Resolves links, since a process is recognised by this path in its command line. */
    public static DataDir at(Path path) throws IOException {
        Path absolute = path.toAbsolutePath().normalize();
        Path existing = absolute;
        while (!Files.exists(existing) && existing.getParent() != null) {
            existing = existing.getParent();
        }
        return new DataDir(existing.toRealPath().resolve(existing.relativize(absolute)));
    }

    public void create() throws IOException {
        try {
            Files.createDirectories(root);
            var ownerOnly = PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"));
            for (Path folder : new Path[] {run(), logs(), settings(), programs(), stores()}) {
                Files.createDirectories(folder, ownerOnly);
            }
        } catch (IOException e) {
            throw new LaunchFailure(
                    "Cannot use " + root + " as the data folder; choose another with --data. (" + e + ")");
        }
    }

    public Path env() {
        return root.resolve("env");
    }

    public Path secrets() {
        return root.resolve("secrets");
    }

    public Path run() {
        return root.resolve("run");
    }

    public Path logs() {
        return root.resolve("logs");
    }

    public Path log(String name) {
        return logs().resolve(name + ".log");
    }

    /** What each process was configured with, written anew by every {@code up}. */
    public Path settings() {
        return root.resolve("settings");
    }

    /** The copies that processes run from, so that a build in the checkout cannot disturb them. */
    public Path programs() {
        return root.resolve("programs");
    }

    public Path stores() {
        return root.resolve("stores");
    }
}
