package io.gatehouse.local.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EnvFileTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "redis://:secret@127.0.0.1:3061",
                "",
                " two words ",
                "it's $HOME & `true` \"so\" \\",
                "é",
                "it's # no comment"
            })
    void aShellAndTheLauncherBothReadBackWhatWasWritten(String value, @TempDir Path folder) throws IOException {
        Path file = folder.resolve("env");

        EnvFile.write(file, Map.of("NAME", value));

        Process shell = new ProcessBuilder("sh", "-c", ". \"$0\"; printf %s \"$NAME\"", file.toString()).start();
        assertThat(new String(shell.getInputStream().readAllBytes(), UTF_8)).isEqualTo(value);
        assertThat(EnvFile.read(file)).isEqualTo(Map.of("NAME", value));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            A=true # so that users may call | true
            A=a#b                           | a#b
            A=#fff                          | #fff
            A= # nothing                    | ``
            A='a # b' # it's quoted         | a # b
            A="a # b"  #c                   | a # b
            A=Bob's forum # its name        | Bob's forum
            """)
    void aHashAfterASpaceAndOutsideQuotesStartsAComment(String line, String value) {
        assertThat(EnvFile.parse(List.of(line), "file")).isEqualTo(Map.of("A", value));
    }
}
