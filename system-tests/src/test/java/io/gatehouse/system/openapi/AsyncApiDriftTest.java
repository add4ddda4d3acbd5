package io.gatehouse.system.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLGenerator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The AsyncAPI document ends with the catalog's schemas. With {@code UPDATE_OPENAPI=1}, this first writes them anew. */
@Tag("unit")
class AsyncApiDriftTest {
    private static final Path DOCUMENT = LocalStack.checkout().resolve("docs/asyncapi.yaml");
    private static final Path PAYLOADS = LocalStack.checkout().resolve("common/src/main/resources/payloads.json");
    private static final String MARK = "from common's payloads.json.\n";
    private static final String SCHEMAS = "#/components/schemas/";

    private static final YAMLMapper YAML = YAMLMapper.builder()
            .disable(YAMLGenerator.Feature.WRITE_DOC_START_MARKER, YAMLGenerator.Feature.SPLIT_LINES)
            .enable(YAMLGenerator.Feature.MINIMIZE_QUOTES, YAMLGenerator.Feature.ALWAYS_QUOTE_NUMBERS_AS_STRINGS)
            .build();

    @Test
    void theDocumentHasTheCatalogsSchemasAndExamples() throws IOException {
        String committed = Files.readString(DOCUMENT);
        assertThat(committed).contains(MARK);
        String channels = committed.substring(0, committed.indexOf(MARK) + MARK.length());

        ObjectNode schemas = Trees.object();
        for (JsonNode payload : new ObjectMapper().readTree(PAYLOADS.toFile())) {
            ObjectNode schema = (ObjectNode) payload.get("schema");
            payload.get("examples").valueStream().distinct().forEach(schema.putArray("examples")::add);
            schemas.set(schema.remove("title").asText(), schema);
        }
        schemas.retain(schemas.propertyStream()
                .map(Map.Entry::getKey)
                .filter(name -> channels.contains(SCHEMAS + name + '"'))
                .toList());
        String generated = channels + YAML.writeValueAsString(schemas).indent(4);

        if (System.getenv("UPDATE_OPENAPI") != null) {
            Files.writeString(DOCUMENT, generated);
        }
        assertThat(DOCUMENT)
                .as("A payload has changed. Run: ./gatehouse openapi")
                .usingCharset(UTF_8)
                .hasContent(generated);
    }

    @Test
    void eachMessageNamesTheSchemaThatTheCatalogGivesItsTypes() throws IOException {
        Map<String, String> inCatalog = new HashMap<>();
        new ObjectMapper()
                .readTree(PAYLOADS.toFile())
                .forEach(payload -> payload.get("examples")
                        .forEachEntry((type, example) -> inCatalog.put(
                                type, SCHEMAS + payload.at("/schema/title").asText())));
        Map<String, String> inDocument = new HashMap<>();
        for (JsonNode parts : YAML.readTree(DOCUMENT.toFile()).get("channels").findValues("allOf")) {
            JsonNode fields = parts.at("/1/properties");
            fields.at("/type/enum")
                    .forEach(type -> inDocument.put(
                            type.asText(), fields.at("/data/$ref").asText()));
        }
        inDocument.keySet().retainAll(inCatalog.keySet());

        assertThat(inCatalog).containsAllEntriesOf(inDocument);
        assertThat(inDocument).containsKeys("member.joined", "grant.created", "webhook.failed");
    }
}
