package io.gatehouse.system.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Metrics;
import io.gatehouse.system.support.Stack;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What the users of a release knew when its stack was dumped.
 *
 * @param names ids, keys and secrets, by the names that {@link Seed} gave them
 * @param answers what the release answered to some reads
 * @param series the metrics of the release just after its start, each with the names of its labels
 */
record Stored(
        Map<String, String> names,
        Map<String, String> cookies,
        List<Answer> answers,
        Set<String> series,
        JsonNode export) {
    /** The caller is the operator, the session, or the name of a key. An app may act for the user with that name. */
    record Answer(String caller, String actingFor, String path, JsonNode body) {}

    String get(String name) {
        assertThat(names).containsKey(name);
        return names.get(name);
    }

    RequestSpecification as(Stack stack, String caller, String actingFor) {
        return switch (caller) {
            case "operator" -> Api.asOperator(stack);
            case "session" -> Api.anonymous(stack).cookies(cookies).header("x-csrf-token", cookies.get("csrf-token"));
            default ->
                Api.withKey(stack, get(caller))
                        .headers(actingFor == null ? Map.of() : Map.of("X-Acting-User", get(actingFor)));
        };
    }

    static Set<String> seriesOf(Stack stack) {
        return Metrics.ofAll(stack).series().stream()
                .filter(line -> line.startsWith("gatehouse_"))
                .map(line -> line.replaceAll("=\"[^\"]*\"| \\S+$", ""))
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
