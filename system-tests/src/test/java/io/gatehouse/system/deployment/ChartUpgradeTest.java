package io.gatehouse.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Shell;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChartUpgradeTest {

    private static final String RELEASED = "--values system-tests/releases/dfbc6ea/sources/deploy/helm/ci/";

    /** The values.yaml of dfbc6ea. */
    private static final String RELEASED_DEFAULTS = """
            publicUrl: ""
            image: {repository: "", tag: "", pullPolicy: IfNotPresent, pullSecrets: []}
            secretName: gatehouse
            database: {url: "", user: gatehouse, caSecret: ""}
            redis: {mode: standalone, masterName: mymaster, tls: false, caSecret: ""}
            kafka:
              bootstrapServers: ""
              topicPrefix: gatehouse
              tls: false
              caSecret: ""
              saslMechanism: ""
              topics: {create: true, partitions: 12, replicationFactor: 3, retentionDays: 7}
            settings: {}
            catalog: {}
            defaults:
              minReplicas: 2
              maxReplicas: 10
              targetCpuPercent: 70
              resources: {requests: {cpu: 500m, memory: 768Mi}, limits: {memory: 768Mi}}
              settings: {}
              secrets: []
              podAnnotations: {}
              nodeSelector: {}
              tolerations: []
            services:
              auth-gateway: {}
              registry-service: {}
              token-service: {}
              webhook-service: {}
              social-service: {enabled: false}
            ingress: {enabled: true, className: "", annotations: {}, tlsSecret: "", trustedProxies: []}
            networkPolicy: {enabled: true, public: [], teamServices: [], monitoring: []}
            monitoring: {prometheusOperator: false, labels: {}, dashboard: false}
            """;

    /** With {@code --reuse-values}, Helm puts the installed chart's values.yaml in place of the new one. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                RELEASED + "minimal-values.yaml",
                RELEASED + "full-values.yaml --set restoredFrom=2030-01-31T12:00:00Z",
                "--values deploy/helm/ci/full-values.yaml"
            })
    void reusedValuesGiveWhatANewInstallGives(String arguments, @TempDir Path folder) {
        Chart upgraded = Chart.of(Shell.run(
                "cp -R deploy/helm/. \"$CHART\" && echo \"$DEFAULTS\" >\"$CHART/values.yaml\""
                        + " && helm template gh \"$CHART\" " + arguments,
                Map.of("CHART", folder.toString(), "DEFAULTS", RELEASED_DEFAULTS)));

        assertThat(upgraded.manifests()).isEqualTo(Chart.render(arguments).manifests());
    }

    @Test
    void afterARestoreTheNotesStartWhatTheAutoscalersLeaveAtZero() {
        Shell.Result result = Shell.run("helm install gh deploy/helm --dry-run=client --namespace ours "
                + RELEASED + "minimal-values.yaml --set restoredFrom=2030-01-31T12:00:00Z"
                + " --set services.registry-service.maxReplicas=2,services.token-service.minReplicas=3");

        assertThat(result.output().lines().map(String::strip).filter(line -> line.startsWith("kubectl")))
                .as(result.output())
                .containsExactly(
                        "kubectl scale --namespace ours deployment/gh-auth-gateway --current-replicas=0 --replicas=2",
                        "kubectl scale --namespace ours deployment/gh-token-service --current-replicas=0 --replicas=3",
                        "kubectl scale --namespace ours deployment/gh-webhook-service --current-replicas=0 --replicas=2");
    }
}
