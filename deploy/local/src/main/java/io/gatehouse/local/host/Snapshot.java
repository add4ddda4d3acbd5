package io.gatehouse.local.host;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** A private copy of a built program, which Maven can then rebuild or delete while the copy runs. */
public final class Snapshot {

    private Snapshot() {}

    /** Brings the copy up to date and returns its jar. While a build is under way or broken, the last copy stays. */
    public static Path of(Path builtJar, Path copy) throws IOException {
        Path built = builtJar.resolveSibling(".").normalize();
        Path copiedJar = copy.resolve(builtJar.getFileName());
        Path next = copy.resolveSibling(copy.getFileName() + ".next");
        try {
            if (Files.exists(builtJar) && !(Files.exists(copy) && listing(built).equals(listing(copy)))) {
                Disk.delete(next);
                copyTree(built, next);
                Disk.delete(copy);
                Files.move(next, copy);
            }
        } catch (IOException buildUnderWay) {
            if (!Files.exists(copiedJar)) {
                throw buildUnderWay;
            }
        }
        if (!Files.exists(copiedJar)) {
            throw new LaunchFailure(builtJar + " has not been built.");
        }
        return copiedJar;
    }

    private static void copyTree(Path from, Path to) throws IOException {
        for (Path path : Disk.walk(from)) {
            Files.copy(path, to.resolve(from.relativize(path)), COPY_ATTRIBUTES);
        }
    }

    /** Each file's name, size and time. */
    public static Set<String> listing(Path root) throws IOException {
        var files = new HashSet<String>();
        for (Path path : Disk.walk(root)) {
            if (Files.isRegularFile(path)) {
                long modified = Files.getLastModifiedTime(path).toMillis();
                files.add(root.relativize(path) + " " + Files.size(path) + " " + modified);
            }
        }
        return files;
    }
}
