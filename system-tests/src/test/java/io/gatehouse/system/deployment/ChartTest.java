package io.gatehouse.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.support.Shell;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChartTest {

    private static final String MINIMAL = "--values deploy/helm/ci/minimal-values.yaml";
    private static final String FULL = "--values deploy/helm/ci/full-values.yaml";

    private static final Chart full = Chart.render(FULL);

    @ParameterizedTest
    @ValueSource(strings = {MINIMAL, FULL})
    void lintsAndFitsTheKubernetesSchemas(String values, @TempDir Path folder) throws IOException {
        Path rendered = Files.writeString(
                folder.resolve("all.yaml"), Chart.render(values).yaml());

        Shell.Result result = Shell.run(
                "helm lint --strict deploy/helm " + values + " && kubernetes-validate --strict -k 1.35 " + rendered);

        assertThat(result.status()).as(result.output()).isZero();
        assertThat(result.output().lines().filter(line -> line.startsWith("WARN")))
                .as("kinds that were not validated")
                .allMatch(line -> line.contains("monitoring.coreos.com"));
    }

    @ParameterizedTest
    @CsvSource({
        "publicUrl=http://api.example.com, publicUrl",
        "database.url=postgresql://user:password@host/db, database",
        "redis.mode=sentinal, mode",
        "services.auth-gateway.replicas=3, replicas",
        "monitoring.prometheusOperator=true, networkPolicy.monitoring"
    })
    void aMistakenValueIsNamed(String value, String named) {
        Shell.Result result = Shell.run("helm template gh deploy/helm " + MINIMAL + " --set " + value);

        assertThat(result.status()).isOne();
        assertThat(result.output()).contains(named);
    }

    @Test
    void socialServiceIsOptional() {
        assertThat(Chart.render(MINIMAL).names("Deployment"))
                .containsExactly("auth-gateway", "registry-service", "token-service", "webhook-service");
        assertThat(full.names("Deployment")).hasSize(5).contains("social-service");
    }

    @Test
    void everyServiceIsConfinedAndKeptAvailable() {
        assertThat(full.all("Deployment")).allSatisfy(deployment -> {
            JsonNode pod = deployment.at("/spec/template/spec");
            assertThat(pod.at("/securityContext/runAsNonRoot").asBoolean()).isTrue();
            assertThat(pod.at("/containers/0/securityContext/readOnlyRootFilesystem")
                            .asBoolean())
                    .isTrue();
            assertThat(pod.at("/containers/0/resources/limits/memory").asText()).isEqualTo("768Mi");
        });
        assertThat(full.names("PodDisruptionBudget")).isEqualTo(full.names("Deployment"));
        assertThat(full.names("NetworkPolicy")).isEqualTo(full.names("Deployment"));
    }

    @Test
    void aServiceHasEitherAnAutoscalerOrAFixedSize() {
        assertThat(full.one("HorizontalPodAutoscaler", "auth-gateway")
                        .at("/spec/maxReplicas")
                        .asInt())
                .isEqualTo(30);
        assertThat(full.one("Deployment", "auth-gateway").path("spec").has("replicas"))
                .isFalse();
        assertThat(full.names("HorizontalPodAutoscaler")).doesNotContain("registry-service");
        assertThat(full.one("Deployment", "registry-service")
                        .at("/spec/replicas")
                        .asInt())
                .isEqualTo(2);
    }

    @Test
    void onlyTheGatewaysPublicPortIsOpenToAll() {
        List<String> open = Chart.render(MINIMAL).all("NetworkPolicy").stream()
                .flatMap(policy -> policy.at("/spec/ingress")
                        .valueStream()
                        .filter(rule -> rule.path("from").isEmpty())
                        .map(rule -> policy.at("/metadata/name").asText() + " " + rule.path("ports")))
                .toList();

        assertThat(open).containsExactly("gh-auth-gateway [{\"port\":\"http\"}]");
    }

    @Test
    void aServiceGetsItsOwnSettingsAndOnlyItsOwnSecrets() {
        assertThat(environmentOf("token-service"))
                .containsEntry("GATEHOUSE_LIMITS_APP_REQUESTS", "1000000")
                .containsEntry("KAFKA_SECURITY_PROTOCOL", "SASL_SSL")
                .containsEntry("GATEHOUSE_CLIENTS_NOTES_SECRET", "secret GATEHOUSE_CLIENTS_NOTES_SECRET")
                .containsEntry("GATEHOUSE_CLIENTS_SOCIAL_SECRET", "secret GATEHOUSE_SOCIAL_CLIENT_SECRET")
                .doesNotContainKeys("GATEHOUSE_OPERATOR_KEY", "GATEHOUSE_ROUTES_NOTES_PREFIX");
        assertThat(environmentOf("registry-service"))
                .doesNotContainKeys("GATEHOUSE_ENCRYPTION_KEYS", "GATEHOUSE_GATEWAY_CLIENT_SECRET");
    }

    /** The chart's settings are shown to be enough by {@link ProductionTest}. */
    @Test
    void theComposeFileSetsWhatTheChartSets() throws IOException {
        JsonNode compose = Chart.YAML.readTree(
                LocalStack.checkout().resolve("deploy/compose.yaml").toFile());
        Chart minimal = Chart.render(MINIMAL);

        for (String service : minimal.names("Deployment")) {
            Set<String> given = new HashSet<>(Set.of("GATEHOUSE_KAFKA_TOPIC_PREFIX"));
            compose.path("x-settings").fieldNames().forEachRemaining(given::add);
            compose.at("/services/" + service + "/environment").fieldNames().forEachRemaining(given::add);
            assertThat(Chart.environment(minimal.container("Deployment", service), key -> key)
                            .keySet())
                    .filteredOn(name -> name.startsWith("GATEHOUSE_"))
                    .as(service)
                    .isSubsetOf(given);
        }
    }

    private static Map<String, String> environmentOf(String service) {
        return Chart.environment(full.container("Deployment", service), key -> "secret " + key);
    }
}
