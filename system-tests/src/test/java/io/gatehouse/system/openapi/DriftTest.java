package io.gatehouse.system.openapi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** With {@code UPDATE_OPENAPI=1} in the environment, this first writes the committed documents anew. */
@Tag("unit")
class DriftTest {

    static final Path CORE = LocalStack.checkout().resolve("auth-gateway/src/main/resources/docs/openapi.json");

    static final Path SOCIAL =
            LocalStack.checkout().resolve("social-service/src/main/resources/META-INF/resources/openapi.json");

    @Test
    void coreDocumentIsWhatTheCodeSays() throws IOException {
        assertCommitted(CORE, Generator.core(RouteTable.committed()));
    }

    @Test
    void socialPartIsWhatTheCodeSays() throws IOException {
        assertCommitted(SOCIAL, Generator.part("social-service", RouteTable.committed()));
    }

    /** Merged, the two would otherwise give one of them the other's schema. */
    @Test
    void theDocumentsAgreeOnEverySchemaThatBothName() throws IOException {
        JsonNode core = Trees.parse(Files.readString(CORE)).at("/components/schemas");
        JsonNode social =
                Generator.part("social-service", RouteTable.committed()).at("/components/schemas");

        assertThat(social.properties())
                .filteredOn(schema -> core.has(schema.getKey()))
                .isNotEmpty()
                .allSatisfy(schema ->
                        assertThat(schema.getValue()).as(schema.getKey()).isEqualTo(core.get(schema.getKey())));
    }

    private static void assertCommitted(Path file, JsonNode generated) throws IOException {
        if (System.getenv("UPDATE_OPENAPI") != null) {
            Files.createDirectories(file.getParent());
            Files.writeString(file, Trees.print(generated));
        }
        assertThat(file)
                .as("The API has changed. Run: ./gatehouse openapi")
                .usingCharset(UTF_8)
                .hasContent(Trees.print(generated));
    }
}
