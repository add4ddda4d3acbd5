package io.gatehouse.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.support.Shell;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The values that fit the pods to a cluster's rules. */
class ChartPodsTest {

    private static final List<String> PODS =
            List.of("auth-gateway", "registry-service", "token-service", "webhook-service", "topics");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            terminationGracePeriodSeconds: 90           | /spec/terminationGracePeriodSeconds | 90
            affinity: {nodeAffinity: {a: b}}            | /spec/affinity                      | {nodeAffinity: {a: b}}
            podLabels: {team: x}                        | /metadata/labels/team               | x
            serviceAccount: {name: ours}                | /spec/serviceAccountName            | ours
            serviceAccount: {automountToken: true}      | /spec/automountServiceAccountToken  | true
            fixedUser: false                            | /spec/securityContext               | {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
            podSecurityContext: {runAsGroup: 0}         | /spec/securityContext               | {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}, runAsUser: 10001, runAsGroup: 0}
            extraVolumes: [{name: more, emptyDir: {}}]  | /spec/volumes/1                     | {name: more, emptyDir: {}}
            extraVolumeMounts: [{name: tmp, mountPath: /more}]        | /spec/containers/0/volumeMounts/1/mountPath | /more
            containerSecurityContext: {readOnlyRootFilesystem: false} | /spec/containers/0/securityContext          | {readOnlyRootFilesystem: false, allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}
            topologySpreadConstraints: [{topologyKey: rack, maxSkew: 1, whenUnsatisfiable: DoNotSchedule}] | /spec/topologySpreadConstraints/0/topologyKey | rack
            """)
    void aValueReachesEveryPodOrOnlyThoseThatAreGivenIt(String value, String path, String yaml) throws IOException {
        JsonNode expected = Chart.YAML.readTree(yaml);

        Chart all = Chart.with("defaults: {%s}".formatted(value));
        Chart some =
                Chart.with("{services: {token-service: {%s}}, kafka: {topics: {job: {%s}}}}".formatted(value, value));

        assertThat(PODS).allMatch(pod -> all.pod(pod).at(path).equals(expected));
        assertThat(PODS)
                .filteredOn(pod -> some.pod(pod).at(path).equals(expected))
                .containsExactly("token-service", "topics");
    }

    @Test
    void aServiceTurnsOffWhatTheDefaultsTurnOn() {
        JsonNode pod = Chart.with("""
                defaults:
                  serviceAccount: {create: true, automountToken: true}
                  extraVolumes: [{name: more, emptyDir: {}}]
                services:
                  social-service:
                    enabled: true
                    serviceAccount: {create: false, automountToken: false}
                    extraVolumes: []
                    topologySpreadConstraints: []
                """).pod("social-service").path("spec");

        assertThat(pod.path("automountServiceAccountToken").asText()).isEqualTo("false");
        assertThat(pod.path("volumes").findValuesAsText("name")).containsExactly("tmp");
        assertThat(pod.fieldNames()).toIterable().doesNotContain("serviceAccountName", "topologySpreadConstraints");
    }

    @Test
    void aSpreadCountsTheServicesOwnPodsUnlessItSelectsOthers() {
        Chart chart = Chart.with("""
                defaults:
                  topologySpreadConstraints:
                    - {topologyKey: rack, maxSkew: 1, whenUnsatisfiable: DoNotSchedule}
                    - {topologyKey: row, maxSkew: 1, whenUnsatisfiable: DoNotSchedule, labelSelector: {matchLabels: {a: b}}}
                """);
        JsonNode spread = chart.pod("token-service").at("/spec/topologySpreadConstraints");

        assertThat(spread.at("/0/labelSelector"))
                .isEqualTo(chart.one("Deployment", "token-service").at("/spec/selector"));
        assertThat(spread.at("/1/labelSelector")).hasToString("{\"matchLabels\":{\"a\":\"b\"}}");
    }

    @Test
    void labelsAreOnEveryResourceAndPodAndInNoSelector() {
        Chart chart = Chart.render("--values deploy/helm/ci/full-values.yaml");

        assertThat(chart.manifests())
                .allMatch(resource -> resource.at("/metadata/labels").has("example.com/team"));
        assertThat(PODS).allMatch(pod -> chart.pod(pod).at("/metadata/labels").has("example.com/team"));
        assertThat(chart.manifests())
                .allSatisfy(resource -> assertThat(
                                resource.at("/metadata/labels").has("example.com/tier"))
                        .isEqualTo(resource.at("/metadata/name").asText().startsWith("gh-auth-gateway")));
        assertThat(chart.one("Deployment", "auth-gateway")
                        .at("/spec/selector/matchLabels")
                        .fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder("app.kubernetes.io/name", "app.kubernetes.io/instance");
        assertThat(chart.manifests())
                .flatMap(resource -> resource.findValues("selector"))
                .isNotEmpty()
                .noneMatch(selector -> selector.toString().contains("example.com"));
    }

    @Test
    void eachPodGetsAnAccountAndTheJobsComesBeforeTheJob() {
        Chart chart = Chart.with("""
                defaults: {serviceAccount: {create: true, annotations: {role: any}}}
                services: {token-service: {serviceAccount: {annotations: {role: tokens}}}}
                """);

        assertThat(chart.names("ServiceAccount")).containsExactlyInAnyOrderElementsOf(PODS);
        assertThat(PODS)
                .allMatch(pod ->
                        chart.pod(pod).at("/spec/serviceAccountName").asText().equals("gh-" + pod));
        assertThat(chart.one("ServiceAccount", "token-service").at("/metadata/annotations"))
                .hasToString("{\"role\":\"tokens\"}");
        JsonNode forJob = chart.one("ServiceAccount", "topics").at("/metadata/annotations");
        assertThat(forJob.path("role").asText()).isEqualTo("any");
        assertThat(forJob.path("helm.sh/hook").asText()).isEqualTo("pre-install,pre-upgrade");
        assertThat(forJob.path("helm.sh/hook-weight").asInt()).isNegative();
    }

    @Test
    void aNamedAccountIsCreatedOnceForAllServices() {
        Chart chart = Chart.with("defaults: {serviceAccount: {create: true, name: gh-ours}}");

        assertThat(chart.names("ServiceAccount")).containsExactly("ours", "ours-topics");
        assertThat(PODS)
                .map(pod -> chart.pod(pod).at("/spec/serviceAccountName").asText())
                .containsExactly("gh-ours", "gh-ours", "gh-ours", "gh-ours", "gh-ours-topics");
    }

    @Test
    void aDigestPinsItsServiceAndTheJobThatRunsThatImage() {
        String digest = "sha256:" + "ab".repeat(32);
        Chart chart = Chart.with("services: {registry-service: {imageDigest: '%s'}}".formatted(digest));

        assertThat(PODS)
                .filteredOn(pod ->
                        chart.pod(pod).at("/spec/containers/0/image").asText().endsWith("@" + digest))
                .containsExactly("registry-service", "topics");
    }

    @Test
    void aTeamsOwnTmpReplacesTheCharts() {
        Chart chart = Chart.with("""
                defaults:
                  extraVolumes: [{name: scratch, emptyDir: {medium: Memory}}]
                  extraVolumeMounts: [{name: scratch, mountPath: /tmp/}]
                """);

        assertThat(PODS).allSatisfy(pod -> {
            assertThat(chart.pod(pod).at("/spec/volumes").findValuesAsText("name"))
                    .containsExactly("scratch");
            assertThat(chart.pod(pod).at("/spec/containers/0/volumeMounts").findValuesAsText("name"))
                    .containsExactly("scratch");
        });
    }

    @Test
    void theJobHasOnlyItsOwnAnnotations() {
        Chart chart = Chart.with("""
                defaults: {podAnnotations: {inject: sidecar}}
                kafka: {topics: {job: {podAnnotations: {own: one}}}}
                """);

        assertThat(chart.pod("topics").at("/metadata/annotations")).hasToString("{\"own\":\"one\"}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            labels: {app.kubernetes.io/name: other}                                 | /labels/app.kubernetes.io
            defaults: {podLabels: {app.kubernetes.io/instance: other}}              | /podLabels/app.kubernetes.io
            defaults: {imageDigest: ""}                                             | imageDigest
            services: {token-service: {imageDigest: latest}}                        | does not match pattern
            kafka: {topics: {job: {minReplicas: 2}}}                                | minReplicas
            defaults: {serviceAccount: {nmae: ours}}                                | nmae
            defaults: {podSecurityContext: {runAsUser: null}}                       | runAsUser
            defaults: {serviceAccount: {annotations: {a: b}}}                       | need serviceAccount.create
            services: {token-service: {serviceAccount: {annotations: {a: b}}}}      | need serviceAccount.create
            defaults: {extraVolumes: [{name: tmp, emptyDir: {}}]}                   | already has a volume named tmp
            defaults: {extraVolumeMounts: [{name: absent, mountPath: /more}]}       | no volume named absent
            defaults: {extraVolumeMounts: [{name: a, mountPath: /tmp, readOnly: true}]}                  | /tmp must be writable
            defaults: {extraVolumeMounts: [{name: tmp, mountPath: /a}, {name: tmp, mountPath: /a/}]}     | already has a mount at /a
            {defaults: {serviceAccount: {create: true, name: a}}, kafka: {topics: {job: {serviceAccount: {create: false}}}}}        | cannot share a
            {defaults: {serviceAccount: {create: true, name: a}}, services: {token-service: {serviceAccount: {annotations: {a: b}}}}} | annotations differ
            """)
    void aValueThatCannotBeObeyedIsRefused(String values, String reason) {
        Shell.Result result = Chart.tryWith(values);

        assertThat(result.status()).isOne();
        assertThat(result.output()).contains(reason);
    }
}
