package io.gatehouse.system.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What {@code system-tests/record-release} kept of one released commit. */
record ReleasedVersion(Path folder) {
    static final Path ALL = LocalStack.checkout().resolve("system-tests/releases");

    static List<ReleasedVersion> all() throws IOException {
        try (Stream<Path> folders = Files.list(ALL)) {
            List<ReleasedVersion> all = folders.filter(Files::isDirectory)
                    .sorted()
                    .map(ReleasedVersion::new)
                    .toList();
            assertThat(all).as("the releases in %s", ALL).isNotEmpty();
            return all;
        }
    }

    /** Copies of its contract files and migrations, at the paths that they had in its checkout. */
    Path sources() {
        return folder.resolve("sources");
    }

    /** What was read from its code, a file for each {@link Surface}. */
    Path list(Surface surface) {
        return folder.resolve("lists/" + surface.name().toLowerCase(Locale.ROOT).replace('_', '-') + ".txt");
    }

    Contract contract(Surface surface) throws IOException {
        return Contract.of(Files.readAllLines(list(surface)).stream());
    }

    /** What a stack of it had stored. */
    Path data() {
        return folder.resolve("data");
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }
}
