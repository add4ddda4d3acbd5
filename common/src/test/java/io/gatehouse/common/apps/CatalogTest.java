package io.gatehouse.common.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatalogTest {

    @TempDir
    Path folder;

    @Test
    void anEventTypeNeedsACapabilityThatIsBuiltInOrInTheFile() throws IOException {
        assertThat(needing("note.read").eventType("note.created")).isPresent();
        assertThat(needing("post.read").eventType("note.created")).isPresent();
        assertThatThrownBy(() -> needing("notes.read"))
                .hasMessageContainingAll("GATEHOUSE_CATALOG_FILE", "notes.read", "The nearest is note.read");
    }

    private Catalog needing(String capability) throws IOException {
        Path file = Files.writeString(folder.resolve("catalog.json"), """
                {"capabilities": [{"name": "note.read", "description": "Read your notes"}],
                 "eventTypes": [{"name": "note.created", "description": "A note", "capability": "%s"}]}
                """.formatted(capability));
        return CatalogLoader.load(Optional.of(file.toString()));
    }
}
