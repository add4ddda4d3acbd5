package io.gatehouse.system.clients;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import java.util.HashMap;
import java.util.Map;

/** The CLI's jar, on the shared stack. Words that a test makes up reach it through the environment. */
final class Cli {

    static final String JAR = "java -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -jar clients/cli/target/gatehouse-cli.jar";

    private Cli() {}

    static Shell.Result run(String arguments) {
        return run(arguments, Map.of());
    }

    static Shell.Result run(String arguments, Map<String, String> variables) {
        return Shell.run(JAR + " " + arguments, environment(variables));
    }

    static String output(String arguments) {
        Shell.Result result = run(arguments);
        assertThat(result.status()).as(result.output()).isZero();
        return result.output();
    }

    static JsonPath json(String arguments) {
        return JsonPath.from(output(arguments + " --json"));
    }

    static Map<String, String> environment(Map<String, String> variables) {
        var environment = new HashMap<>(Map.of(
                "GATEHOUSE_DATA", Stack.shared().folder().toString(),
                "GATEHOUSE_URL", "",
                "GATEHOUSE_OPERATOR_KEY", "",
                "GATEHOUSE_API_KEY", "",
                "LC_ALL", "C.UTF-8"));
        environment.putAll(variables);
        return environment;
    }
}
