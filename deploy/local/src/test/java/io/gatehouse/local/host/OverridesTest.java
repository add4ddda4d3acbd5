package io.gatehouse.local.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OverridesTest {

    @TempDir
    Path folder;

    @Test
    void theEnvironmentWinsOverTheFileAndOnlyGatehouseVariablesCount() throws IOException {
        var environment = Map.of("GATEHOUSE_A", "environment", "GATEHOUSE_DATA", "here", "PATH", "/bin");

        assertThat(read("GATEHOUSE_A=file\nGATEHOUSE_B=file", environment))
                .isEqualTo(Map.of("GATEHOUSE_A", "environment", "GATEHOUSE_B", "file"));
    }

    @Test
    void portsAreRelativeToTheStack() throws IOException {
        assertThat(read("A=http://127.0.0.1:${PORT+70}/x,${PORT}", Map.of()))
                .containsEntry("A", "http://127.0.0.1:4070/x,4000");
    }

    @Test
    void aFileIsTakenAsEditorsWriteIt() throws IOException {
        assertThat(read("\uFEFF# comment\r\n\r\nA=\"two words\"\r\nB=a=b\r\nC=", Map.of()))
                .isEqualTo(Map.of("A", "two words", "B", "a=b", "C", ""));
    }

    @ParameterizedTest
    @CsvSource({"just words, Line 1 of", "A=${PORT+100}, A may refer to", "GATEHOUSE_PORT=1, use --port"})
    void aMistakeIsNamed(String line, String message) {
        assertThatThrownBy(() -> read(line, Map.of()))
                .isInstanceOf(LaunchFailure.class)
                .hasMessageContaining(message);
    }

    private Map<String, String> read(String lines, Map<String, String> environment) throws IOException {
        Path file = Files.writeString(folder.resolve("settings.env"), lines);
        return Overrides.of(List.of(file), environment, new Ports(4000)).values();
    }
}
