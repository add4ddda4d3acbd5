package io.gatehouse.common.stores;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** In this module because every service needs it, so that the tests of any one of them run this too. */
class ReleasedMigrationsTest {
    private static final Path CHECKOUT = Path.of("..");
    private static final Path RELEASES = CHECKOUT.resolve("system-tests/releases");

    /** Each is {@code RELEASE/sources/PATH}. */
    static List<Path> copies() throws IOException {
        try (Stream<Path> files = Files.walk(RELEASES)) {
            return files.filter(file -> file.toString().matches(".*/sources/.*\\.sql"))
                    .map(RELEASES::relativize)
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("copies")
    void aReleasedMigrationIsNeverEdited(Path copy) {
        Path file = copy.subpath(2, copy.getNameCount());

        assertThat(CHECKOUT.resolve(file))
                .as("%s was released in %s. Leave it as it was, and add a migration", file, copy.getName(0))
                .usingCharset(UTF_8)
                .hasSameTextualContentAs(RELEASES.resolve(copy), UTF_8);
    }
}
