package io.gatehouse.local.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SnapshotTest {

    @TempDir
    Path folder;

    @Test
    void aRebuildReachesTheCopyOnlyAtTheNextStart() throws IOException {
        build("first");
        Path library = snapshot().resolveSibling("lib/library.jar");

        build("the second");
        assertThat(library).hasContent("first");

        snapshot();
        assertThat(library).hasContent("the second");
    }

    @Test
    void theLastCopyServesWhileThereIsNoBuild() throws IOException {
        build("first");
        snapshot();

        Disk.delete(folder.resolve("target"));

        assertThat(snapshot().resolveSibling("lib/library.jar")).hasContent("first");
    }

    @Test
    void aProgramThatWasNeverBuiltIsNamed() {
        assertThatThrownBy(this::snapshot)
                .isInstanceOf(LaunchFailure.class)
                .hasMessageEndingWith("run.jar has not been built.");
    }

    private void build(String library) throws IOException {
        Files.writeString(Files.createDirectories(folder.resolve("target/lib")).resolve("library.jar"), library);
        Files.writeString(folder.resolve("target/run.jar"), "main");
    }

    private Path snapshot() throws IOException {
        return Snapshot.of(folder.resolve("target/run.jar"), folder.resolve("copy"));
    }
}
