package io.gatehouse.system.deployment;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("unit")
class ConfigurationManualTest {

    /** A default stands in backticks. Anything else in that column says what happens without the setting. */
    private static final Pattern ROW = Pattern.compile("(?m)^\\| `(GATEHOUSE_[A-Z_<>]+)` \\| (?:`([^`]*)`|[^|]*) \\|");

    /** The gateway reads these by their pattern, and checks their names when it starts. */
    private static final List<String> BY_PATTERN =
            List.of("GATEHOUSE_XRPC_<NAME>_METHODS", "GATEHOUSE_XRPC_<NAME>_COLLECTIONS");

    @Test
    void listsEverySettingWithItsDefaultAndNoOther() throws IOException {
        Map<String, String> inCode = SourceSettings.of(LocalStack.checkout()).defaults();
        BY_PATTERN.forEach(name -> inCode.put(name, SourceSettings.NO_DEFAULT));

        Map<String, String> inManual = ROW.matcher(
                        Files.readString(LocalStack.checkout().resolve("docs/configuration.md")))
                .results()
                .collect(Collectors.toMap(
                        row -> row.group(1), row -> requireNonNullElse(row.group(2), SourceSettings.NO_DEFAULT)));

        assertThat(inCode.entrySet())
                .as("in the code, but not so in the manual")
                .filteredOn(setting -> !inManual.entrySet().contains(setting))
                .isEmpty();
        assertThat(inManual.keySet())
                .as("in the manual, but not in the code")
                .filteredOn(name -> !inCode.containsKey(name))
                .isEmpty();
    }

    /** A service warns of a name that this list lacks, and does not start if it is a route's or a client's. */
    @Test
    void theListThatServicesCheckNamesAgainstHasEverySettingAndNoOther() throws IOException {
        Stream<String> inCode = SourceSettings.of(LocalStack.checkout()).defaults().entrySet().stream()
                .map(setting -> setting.getKey() + (setting.getValue().matches("true|false") ? " boolean" : ""));

        assertThat(Files.readAllLines(LocalStack.checkout().resolve("common/src/main/resources/settings.txt")).stream()
                        .takeWhile(line -> !line.isEmpty())
                        .filter(line -> !line.startsWith("#")))
                .containsExactlyInAnyOrderElementsOf(
                        Stream.concat(inCode, BY_PATTERN.stream()).toList());
    }
}
