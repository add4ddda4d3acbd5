package io.gatehouse.system.deployment;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.gatehouse.system.support.Shell;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** The Helm chart as {@code helm template} renders it, for a release named {@code gh}. */
record Chart(String yaml, List<JsonNode> manifests) {

    static final YAMLMapper YAML = new YAMLMapper();

    static Chart render(String arguments) {
        return of(Shell.run("helm template gh deploy/helm " + arguments));
    }

    /** With these values, as YAML, over the least that an install needs. */
    static Chart with(String values) {
        return of(tryWith(values));
    }

    static Shell.Result tryWith(String values) {
        return Shell.run(
                "helm template gh deploy/helm --values deploy/helm/ci/minimal-values.yaml --values - <<<\"$VALUES\"",
                Map.of("VALUES", values));
    }

    static Chart of(Shell.Result result) {
        assertThat(result.status()).as(result.output()).isZero();
        try {
            return new Chart(
                    result.output(),
                    YAML.readerFor(JsonNode.class)
                            .<JsonNode>readValues(result.output())
                            .readAll());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<JsonNode> all(String kind) {
        return manifests.stream()
                .filter(manifest -> manifest.path("kind").asText().equals(kind))
                .toList();
    }

    /** Without the release's prefix. */
    List<String> names(String kind) {
        return all(kind).stream()
                .map(manifest -> manifest.at("/metadata/name").asText().substring("gh-".length()))
                .toList();
    }

    JsonNode one(String kind, String name) {
        return all(kind).get(names(kind).indexOf(name));
    }

    JsonNode container(String kind, String name) {
        return one(kind, name).at("/spec/template/spec/containers/0");
    }

    /** The pod template of a service, or of the Job for {@code topics}. */
    JsonNode pod(String name) {
        return one(name.equals("topics") ? "Job" : "Deployment", name).at("/spec/template");
    }

    /** A variable from the Secret reads {@code secret KEY}. */
    Map<String, String> environment(String pod) {
        return environment(pod(pod).at("/spec/containers/0"), key -> "secret " + key);
    }

    /** What the kubelet would give the container, from a Secret with these keys. */
    static Map<String, String> environment(JsonNode container, Function<String, String> secret) {
        Map<String, String> variables = new TreeMap<>();
        for (JsonNode variable : container.path("env")) {
            String key = variable.at("/valueFrom/secretKeyRef/key").asText();
            variables.put(
                    variable.path("name").asText(),
                    key.isEmpty() ? variable.path("value").asText() : requireNonNull(secret.apply(key), key));
        }
        return variables;
    }
}
