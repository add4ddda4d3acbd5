package io.gatehouse.system.deployment;

import static io.restassured.RestAssured.given;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import io.restassured.path.json.JsonPath;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Plays the cluster: runs the chart's Job and Deployments as local processes, with the environment that the chart
 * rendered and a small heap. It changes only what a cluster would provide: addresses, ports and mounted files.
 */
final class Release implements AutoCloseable {

    static final String PUBLIC_URL = "https://api.example.com";

    private static final Pattern SERVICE_ADDRESS = Pattern.compile("http://gh-([a-z-]+):\\d+");

    private final Chart chart;
    private final Path mounts;
    private final Map<String, String> secret;
    private final Map<String, Integer> ports = new HashMap<>();
    private final Map<String, ExtraService> running = new LinkedHashMap<>();

    /** The Secret is what {@code gatehouse secrets} prints, and the given keys. */
    Release(Path folder, String values, Map<String, String> secrets) throws IOException {
        Path file = Files.writeString(folder.resolve("values.yaml"), values);
        chart = Chart.render("--values deploy/helm/ci/minimal-values.yaml --values " + file);
        mounts = folder;
        secret = newSecrets();
        secret.putAll(secrets);
        for (JsonNode map : chart.all("ConfigMap")) {
            Path catalog = Files.createDirectories(folder.resolve("catalog")).resolve("catalog.json");
            Files.writeString(catalog, map.at("/data/catalog.json").asText());
        }
    }

    static Map<String, String> newSecrets() {
        return Shell.run("./gatehouse secrets")
                .output()
                .lines()
                .filter(line -> line.startsWith("GATEHOUSE_"))
                .map(line -> line.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    }

    Chart chart() {
        return chart;
    }

    /** A change reaches the processes that start after it. */
    Map<String, String> secret() {
        return secret;
    }

    Shell.Result runTopicsJob() {
        JsonNode job = chart.container("Job", "topics");
        Path image = LocalStack.checkout().resolve("registry-service/target/quarkus-app");
        String command = Stream.concat(
                        job.path("command").valueStream(), job.path("args").valueStream())
                .map(word -> "'" + word.asText().replace("/app/", image + "/") + "'")
                .collect(joining(" "));
        return Shell.run(command, environmentOf(job));
    }

    /** Starts or restarts services, side by side. */
    void start(Collection<String> services) {
        stop(services);
        services.forEach(service -> running.put(
                service,
                launch(
                        service,
                        Map.of(
                                "GATEHOUSE_PORT",
                                String.valueOf(portOf(service)),
                                "GATEHOUSE_INTERNAL_PORT",
                                String.valueOf(portOf(service + "-internal"))))));
        services.forEach(service -> get(service).awaitReady());
    }

    /** One more replica, which no other service calls. */
    ExtraService launch(String service, Map<String, String> changes) {
        Map<String, String> settings = environmentOf(chart.container("Deployment", service));
        settings.put("GATEHOUSE_HOST", "127.0.0.1");
        settings.put("GATEHOUSE_PORT", String.valueOf(LocalStack.freePort()));
        settings.put("GATEHOUSE_MANAGEMENT_PORT", String.valueOf(LocalStack.freePort()));
        settings.putAll(changes);
        return ExtraService.launchWithOnly(Stack.shared(), service, settings, "96m");
    }

    ExtraService get(String service) {
        return running.get(service);
    }

    /** The status of a probe, such as {@code livenessProbe}, at the path that the chart gives it. */
    int probe(String service, ExtraService replica, String probe) {
        JsonNode request = chart.container("Deployment", service).path(probe).path("httpGet");
        assertThat(request.path("port").asText()).isEqualTo("management");
        return given().get(replica.managementUrl() + request.path("path").asText())
                .statusCode();
    }

    RequestSpecification request() {
        return Api.anonymous().baseUri(get("auth-gateway").url());
    }

    RequestSpecification asOperator() {
        return request().header("X-Operator-Key", secret.get("GATEHOUSE_OPERATOR_KEY"));
    }

    /** Registers an app. On a busy machine, the first calls between new JVMs can miss their deadlines. */
    void warmUp() {
        await().until(() -> asOperator()
                        .body(Map.of("name", "First", "domain", Api.uniqueDomain()))
                        .post("/api/v1/apps/register")
                        .statusCode()
                == 201);
    }

    /** Registers an app with one webhook. */
    Partner partner(Receiver receiver, String event) {
        JsonPath app = asOperator()
                .body(Map.of("name", "Partner", "domain", Api.uniqueDomain()))
                .post("/api/v1/apps/register")
                .then()
                .statusCode(201)
                .extract()
                .jsonPath();
        String webhookSecret = request()
                .header("X-Api-Key", app.getString("apiKey"))
                .body(Map.of("url", receiver.url(), "events", List.of(event), "headers", Map.of("X-Tenant", "7")))
                .post("/api/v1/webhooks")
                .then()
                .statusCode(201)
                .extract()
                .path("webhook.secret");
        return new Partner(new Api.App(app.getString("app.appId"), app.getString("apiKey")), webhookSecret);
    }

    record Partner(Api.App app, String webhookSecret) {

        Map<String, ?> event(String type) {
            return Map.of("type", type, "audience", app.audience(), "data", Map.of());
        }
    }

    @Override
    public void close() {
        stop(running.keySet());
    }

    private void stop(Collection<String> services) {
        List<ExtraService> replicas =
                services.stream().map(running::get).filter(Objects::nonNull).toList();
        replicas.forEach(ExtraService::terminate);
        replicas.forEach(ExtraService::awaitExit);
    }

    private Map<String, String> environmentOf(JsonNode container) {
        Map<String, String> variables = Chart.environment(container, secret::get);
        variables.replaceAll((name, value) -> SERVICE_ADDRESS
                .matcher(value.replace("/etc/gatehouse", mounts.toString()))
                .replaceAll(address -> "http://127.0.0.1:" + portOf(address.group(1))));
        return variables;
    }

    private int portOf(String service) {
        return ports.computeIfAbsent(service, unknown -> LocalStack.freePort());
    }
}
