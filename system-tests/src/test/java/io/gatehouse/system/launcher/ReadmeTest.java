package io.gatehouse.system.launcher;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Pastes the examples of the README into a shell. A call must succeed, unless it ends in a comment such as "# 401". */
class ReadmeTest {

    private static final Pattern SECTION = Pattern.compile("(?ms)^## Try it$(.*?)(?=^## |\\z)");
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```sh\\n(.*?)^```");
    private static final Pattern OUTPUT = Pattern.compile("(?ms)^```text\\n(.*?)^```");
    /** Ids, times and the beginnings of secrets. */
    private static final Pattern VARIES = Pattern.compile("[\\p{XDigit}-]{36}|\\d{4}-[\\d:.T-]+Z|\\S+\\.{3}");

    private static final Pattern PROMISED_STATUS = Pattern.compile("# ([1-5]\\d\\d)\\b");
    private static final String PREAMBLE = """
            set -euo pipefail
            cd "$HERE"
            curl() { command curl "$@" --silent --write-out '%{stderr}%{http_code}\\n' 2>>statuses; }
            """;

    @TempDir
    private Path folder;

    @Test
    void theReadmeWorksWhenPasted() throws IOException {
        Matcher section = SECTION.matcher(Files.readString(LocalStack.checkout().resolve("README.md")));
        assertThat(section.find()).as("README.md has a section named Try it").isTrue();
        paste(section.group(1));
    }

    @Test
    void theFirstResultIsWhatTheDemoPrints() throws IOException {
        Matcher shown = OUTPUT.matcher(Files.readString(LocalStack.checkout().resolve("README.md")));
        assertThat(shown.find()).as("README.md shows the demo's output").isTrue();

        Shell.Result demo = Shell.run(
                "./gatehouse demo --data \"$STACK\"",
                Map.of("STACK", Stack.shared().folder().toString()));

        assertThat(demo.status()).as(demo.output()).isZero();
        assertThat(steadyLines(demo.output())).containsSubsequence(steadyLines(shown.group(1)));
    }

    private static List<String> steadyLines(String output) {
        return VARIES.matcher(output).replaceAll("*").lines().toList();
    }

    private void paste(String page) throws IOException {
        Path data = Files.createDirectory(folder.resolve(".gatehouse"));
        Files.copy(Stack.shared().folder().resolve("env"), data.resolve("env"));
        String examples =
                BLOCK.matcher(page).results().map(block -> block.group(1)).collect(joining());
        List<String> promised = promisedStatuses(examples);

        Shell.Result result = Shell.run(PREAMBLE + examples, Map.of("HERE", folder.toString()));

        assertThat(result.status()).as(result.output()).isZero();
        assertThat(result.output().lines()).as("what jq picked out").doesNotContain("null");
        assertThat(Files.readAllLines(folder.resolve("statuses")))
                .isNotEmpty()
                .zipSatisfy(
                        promised,
                        (status, promise) ->
                                assertThat(status).as(result.output()).startsWith(promise));
    }

    /** How each call's status must begin. */
    private static List<String> promisedStatuses(String examples) {
        return examples.replace("\\\n", " ")
                .lines()
                .filter(line -> !line.startsWith("#") && line.contains("curl "))
                .map(PROMISED_STATUS::matcher)
                .map(comment -> comment.find() ? comment.group(1) : "2")
                .toList();
    }
}
