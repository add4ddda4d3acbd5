package io.gatehouse.system.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Metrics;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MonitoringTest {

    private static final String[] SERVICES = {"GATEWAY", "TOKEN", "REGISTRY", "WEBHOOK"};
    private static final Pattern METRIC = Pattern.compile("\\b(gatehouse|jvm|process)_[a-z_]+");
    private static final Path FILES = LocalStack.checkout().resolve("deploy/helm/files");

    private final Stack stack = Stack.shared();

    @Test
    void alertsAndDashboardAskOnlyForMetricsThatExist() throws IOException {
        String queries =
                Files.readString(FILES.resolve("alerts.yaml")) + Files.readString(FILES.resolve("dashboard.json"));
        List<String> asked = METRIC.matcher(queries)
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();

        await().untilAsserted(() -> assertThat(asked)
                .isNotEmpty()
                .isSubsetOf(Metrics.of(stack, SERVICES).names()));
    }

    @Test
    void prometheusAcceptsEveryQueryAndFiresAlertsWhenItShould(@TempDir Path folder) throws IOException {
        JsonNode dashboard = Chart.YAML.readTree(FILES.resolve("dashboard.json").toFile());
        List<Map<String, String>> rules = dashboard.findValuesAsText("expr").stream()
                .map(query -> Map.of(
                        "record",
                        "panel" + Integer.toHexString(query.hashCode()),
                        "expr",
                        query.replace("$__rate_interval", "1m")))
                .toList();
        Path panels = folder.resolve("panels.yaml");
        Chart.YAML.writeValue(panels.toFile(), Map.of("groups", List.of(Map.of("name", "panels", "rules", rules))));

        Shell.Result result = Shell.run("promtool check rules deploy/helm/files/alerts.yaml " + panels
                + " && promtool test rules system-tests/src/test/resources/alerts-test.yaml");

        assertThat(result.status()).as(result.output()).isZero();
    }

    @Test
    void theManualExplainsEveryAlert() throws IOException {
        assertThat(Files.readString(LocalStack.checkout().resolve("docs/operations.md")))
                .contains(Chart.YAML
                        .readTree(FILES.resolve("alerts.yaml").toFile())
                        .findValuesAsText("alert"));
    }

    @Test
    void checksAreCountedByOutcomeAndNoLabelNamesAnApp() {
        String unknown = "gatehouse_key_checks_total{outcome=\"invalid_key\"";
        double before = Metrics.of(stack, "GATEWAY").sum(unknown);
        Api.App app = Api.registerApp();

        Api.withKey(app.key()).get("/api/v1/apps/" + app.id()).then().statusCode(200);
        Api.withKey("osc_unknown").post("/api/v1/apps/verify").then().statusCode(401);

        Metrics after = Metrics.of(stack, SERVICES);
        assertThat(after.sum(unknown)).isEqualTo(before + 1);
        assertThat(after.series()).noneMatch(line -> line.matches(".*app_\\p{XDigit}{24}.*"));
    }

    /** One wait serves both gauges. The lock on the events holds up their consumer, and the other one the relay. */
    @Test
    void workThatIsHeldUpShowsAsLagAndAge() throws Exception {
        String lag = "gatehouse_consumer_lag{channel=\"published\"";
        String age = "gatehouse_outbox_age_seconds";
        Api.App app = Api.registerApp();
        try (Connection blocker = stack.database();
                Statement sql = blocker.createStatement()) {
            blocker.setAutoCommit(false);
            sql.execute("LOCK webhook.events IN SHARE MODE");
            sql.execute("SELECT pg_advisory_xact_lock('registry.outbox'::regclass::oid::integer, hashtext('APPS'))");
            Topics.publishEvent("member.joined", app.audience(), "{}");
            Api.asOperator()
                    .body(Map.of("name", "Renamed"))
                    .put("/api/v1/apps/" + app.id())
                    .then()
                    .statusCode(200);

            await().until(() -> Metrics.of(stack, "WEBHOOK").sum(lag) > 0
                    && Metrics.of(stack, "WEBHOOK").sum("gatehouse_consumer_age_seconds{channel=\"published\"") > 0
                    && Metrics.of(stack, "REGISTRY").sum(age) > 0);
        }
        await().until(() -> Metrics.of(stack, "REGISTRY").sum(age) == 0);
    }
}
