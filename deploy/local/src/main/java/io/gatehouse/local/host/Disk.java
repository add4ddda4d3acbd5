package io.gatehouse.local.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** File operations that leave nothing half done if the launcher is killed. */
public final class Disk {

    private static final int TAIL_BYTES = 256 * 1024;

    /** Puts the contents into a new, empty folder. */
    public interface Filler {
        void fill(Path folder) throws IOException, InterruptedException;
    }

    private Disk() {}

    /** Replaces a file in one step, readable by its owner only. */
    public static void writePrivate(Path file, String text) throws IOException {
        Path draft = Files.createTempFile(file.getParent(), ".draft", "");
        Files.writeString(draft, text, WRITE, SYNC);
        Files.move(draft, file, ATOMIC_MOVE);
    }

    /** Makes a folder unless it exists. It appears complete or not at all. */
    public static Path createOnce(Path folder, Filler filler) throws IOException, InterruptedException {
        if (Files.isDirectory(folder)) {
            return folder;
        }
        Path draft = Files.createTempDirectory(Files.createDirectories(folder.getParent()), ".draft");
        try {
            filler.fill(draft);
            // Another stack may have filled a shared folder meanwhile.
            if (!Files.isDirectory(folder)) {
                Files.move(draft, folder, ATOMIC_MOVE);
            }
        } finally {
            delete(draft);
        }
        return folder;
    }

    public static void delete(Path root) throws IOException {
        if (Files.exists(root)) {
            for (Path path :
                    walk(root).stream().sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }

    public static List<Path> walk(Path root) throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.toList();
        } catch (UncheckedIOException e) {
            throw new IOException("Cannot read " + root, e);
        }
    }

    /** The names, without their suffix, of the files in a folder that end in it. */
    public static List<String> names(Path folder, String suffix) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(suffix))
                    .map(name -> name.substring(0, name.length() - suffix.length()))
                    .sorted()
                    .toList();
        }
    }

    public static List<String> tail(Path file, int count) throws IOException {
        try (var log = new RandomAccessFile(file.toFile(), "r")) {
            long length = log.length();
            byte[] end = new byte[(int) Math.min(length, TAIL_BYTES)];
            log.seek(length - end.length);
            log.readFully(end);
            List<String> lines = new String(end, UTF_8).lines().toList();
            return lines.subList(Math.max(0, lines.size() - count), lines.size());
        }
    }

    public static InputStream resource(String name) {
        InputStream content = Disk.class.getResourceAsStream("/" + name);
        if (content == null) {
            throw new LaunchFailure("This build of the launcher does not contain " + name + ".");
        }
        return content;
    }

    public static String resourceText(String name) throws IOException {
        try (InputStream content = resource(name)) {
            return new String(content.readAllBytes(), UTF_8);
        }
    }
}
