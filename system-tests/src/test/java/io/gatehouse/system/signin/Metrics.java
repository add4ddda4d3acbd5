package io.gatehouse.system.signin;

import static io.restassured.RestAssured.given;

import io.gatehouse.system.support.Stack;

final class Metrics {
    private Metrics() {}

    /** The sum of one series over the shared stack's gateways. */
    static double total(String series) {
        return Stack.shared().urls("GATEHOUSE_GATEWAY_MANAGEMENT_URLS").stream()
                .flatMap(url -> given().accept("text/plain")
                        .get(url + "/metrics")
                        .asString()
                        .lines())
                .filter(line -> line.replace(",}", "}").startsWith(series + " "))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }
}
