package io.gatehouse.system.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.deployment.SourceSettings;
import io.gatehouse.system.support.Shell;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The parts of the contract that only the code states. Each is read from a built checkout, of any version. */
enum Surface {
    ERROR_CODES,
    SETTINGS,
    METRICS,
    /** The routes of the gateway's internal port, Redis keys, consumer groups, and the chart's main class. */
    NAMES,
    /** The pages, and what each service serves to the others while two releases run side by side. */
    RESOURCES,
    COMMAND_LINE,
    TYPESCRIPT_EXPORTS;

    private static final Pattern ERROR_CODE = Pattern.compile(String.join(
            "|",
            "(?:ApiException\\s*\\.\\s*(?:badRequest|unauthorized|forbidden|notFound|conflict|unavailable)\\(|\\b[45]\\d\\d,|ApiException\\.of\\(\\s*status,)\\s*\"([a-z_]+)\"",
            // Those that reach the exception by way of a helper or a constant.
            "(?:Form\\.parse|requireListed)\\([^;]*?, \"([a-z_]+)\"\\)",
            "String WRONG_\\w+ = \"([a-z_]+)\"",
            "case [45]\\d\\d(?:, \\d+)* -> \"([a-z_]+)\""));
    private static final Pattern METRIC =
            Pattern.compile("(?:(?:counter|timer|gauge|builder|reportedAs)\\(|METRIC =)\\s*\"(gatehouse\\.[a-z.]+)\"");
    private static final Pattern NAME = Pattern.compile(String.join(
            "|",
            "(?:router\\s*\\.\\w+\\(|PATH = )\"(/internal/[^\"]+)\"",
            "\"(gatehouse:[^\"]*(?:\" \\+ [^;\"]*\"[^\"]*)*)\"",
            "group\\.id=(.*)",
            "package (io\\.gatehouse\\.common[\\w.]+);(?s:.*)class CreateTopics"));

    Contract read(Path checkout) throws IOException {
        return Contract.of(
                switch (this) {
                    case ERROR_CODES -> found(ERROR_CODE, checkout);
                    case SETTINGS -> settings(checkout);
                    case METRICS -> found(METRIC, checkout);
                    case NAMES -> found(NAME, checkout).map(name -> name.replaceAll("\"[^\"]*\"", "*"));
                    case RESOURCES -> Resources.of(checkout);
                    case COMMAND_LINE -> Commands.of(checkout);
                    case TYPESCRIPT_EXPORTS -> exports(checkout);
                });
    }

    private static Stream<String> found(Pattern pattern, Path checkout) throws IOException {
        return SourceSettings.sources(checkout).values().stream()
                .flatMap(source -> pattern.matcher(source).results())
                .flatMap(found -> IntStream.rangeClosed(1, found.groupCount()).mapToObj(found::group))
                .filter(Objects::nonNull);
    }

    private static Stream<String> settings(Path checkout) throws IOException {
        SourceSettings settings = SourceSettings.of(checkout);
        Stream<String> groups = settings.defaults().keySet().stream().flatMap(name -> Stream.of(groupOf(name)));
        return Stream.of(
                        settings.defaults().keySet().stream(),
                        groups,
                        settings.required().stream().map(name -> Contract.requires(name, groupOf(name))))
                .flatMap(lines -> lines);
    }

    /** A setting such as {@code GATEHOUSE_ROUTES_<NAME>_PREFIX} is required only of those who define a route. */
    private static String[] groupOf(String setting) {
        int name = setting.indexOf("<NAME>");
        return name < 0 ? new String[0] : new String[] {setting.substring(0, name) + "*"};
    }

    private static Stream<String> exports(Path checkout) {
        Shell.Result result = Shell.run(
                """
                set -e
                script=$PWD/system-tests/src/test/resources/compatibility/exports.mjs
                cd "$CLIENT"
                [[ -d node_modules ]] || npm ci --silent
                node scripts/generate.mjs
                node "$script"
                """, Map.of("CLIENT", checkout.resolve("clients/typescript").toString()));
        assertThat(result.status()).as(result.output()).isZero();
        return result.output().lines();
    }
}
