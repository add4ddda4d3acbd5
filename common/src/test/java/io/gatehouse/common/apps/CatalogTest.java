package io.gatehouse.common.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

    @Test
    void everyBuiltInTypeHasASchemaAndAnExampleThatFitsIt() {
        assertThat(CatalogLoader.load(Optional.empty()).eventTypes())
                .isNotEmpty()
                .allSatisfy(type -> {
                    assertThat(type.schema()).isNotEmpty();
                    assertThat(type.example()).isNotEmpty();
                    EventSchemas.requireSound(type);
                });
    }

    @Test
    void aTeamsTypeKeepsItsSchemaAndExample() throws IOException {
        Catalog.EventType type = described("note.created", """
                "schema": {"type": "object", "required": ["text"]}, "example": {"text": "Hello"}""");

        assertThat(String.valueOf(type.schema())).isEqualTo("{\"type\":\"object\",\"required\":[\"text\"]}");
        assertThat(String.valueOf(type.example())).isEqualTo("{\"text\":\"Hello\"}");
    }

    @Test
    void anEntryThatReplacesABuiltInTypeKeepsItsDataUnlessItHasASchema() throws IOException {
        assertThat(String.valueOf(described("member.joined", "\"partnersMayPublish\": true")
                        .example()))
                .contains("memberDid");
        assertThat(described("member.joined", "\"schema\": {\"type\": \"string\"}")
                                .example()
                        == null)
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            note.created  | "schema": {"required": ["text"]}, "example": {}      | example of note.created does not fit
            member.joined | "example": {"role": "member"}                        | example of member.joined does not fit
            note.created  | "schema": {"type": "text"}                           | schema of note.created is not
            note.created  | "schema": {"$ref": "#/$defs/absent"}                 | schema of note.created is not
            note.created  | "schema": {"$ref": "http://127.0.0.1:1/note.json"}   | schema of note.created is not
            note.created  | "schema": {"$schema": "http://127.0.0.1:1/dialect"}  | schema of note.created is not
            """)
    void aBrokenSchemaOrExampleStopsTheStart(String type, String fields, String complaint) {
        assertThatThrownBy(() -> described(type, fields)).hasMessageContainingAll("GATEHOUSE_CATALOG_FILE", complaint);
    }

    private Catalog.EventType described(String type, String fields) throws IOException {
        Path file = Files.writeString(folder.resolve("catalog.json"), """
                {"eventTypes": [{"name": "%s", "description": "Something happened", %s}]}""".formatted(type, fields));
        return CatalogLoader.load(Optional.of(file.toString())).eventType(type).orElseThrow();
    }

    private Catalog needing(String capability) throws IOException {
        Path file = Files.writeString(folder.resolve("catalog.json"), """
                {"capabilities": [{"name": "note.read", "description": "Read your notes"}],
                 "eventTypes": [{"name": "note.created", "description": "A note", "capability": "%s"}]}
                """.formatted(capability));
        return CatalogLoader.load(Optional.of(file.toString()));
    }
}
