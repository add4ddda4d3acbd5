package io.gatehouse.system.support;

import static io.restassured.RestAssured.given;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What some replicas report to Prometheus: a line for each series. */
public record Metrics(List<String> series) {

    public static Metrics at(String... managementUrls) {
        return new Metrics(Stream.of(managementUrls)
                .flatMap(url -> given().accept("text/plain")
                        .get(url + "/metrics")
                        .asString()
                        .lines())
                .filter(line -> !line.startsWith("#"))
                .toList());
    }

    /** Of every replica of the named services, such as {@code GATEWAY}. */
    public static Metrics of(Stack stack, String... services) {
        return at(Stream.of(services)
                .flatMap(service -> stack.urls("GATEHOUSE_" + service + "_MANAGEMENT_URLS").stream())
                .toArray(String[]::new));
    }

    public static Metrics ofAll(Stack stack) {
        return at(stack.managementUrls().toArray(String[]::new));
    }

    public Set<String> names() {
        return series.stream().map(line -> line.split("[{ ]", 2)[0]).collect(Collectors.toSet());
    }

    /** Over the series that start with this text. */
    public double sum(String start) {
        return series.stream()
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }
}
