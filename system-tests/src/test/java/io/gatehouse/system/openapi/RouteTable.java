package io.gatehouse.system.openapi;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The gateway's routes, and who may call each. */
record RouteTable(List<Route> listed, List<Route> prefixed) {

    record Route(String name, Access access) {

        String method() {
            return name.substring(0, name.indexOf(' '));
        }

        String path() {
            return name.substring(name.indexOf(' ') + 1);
        }
    }

    record Access(Set<String> callers, Needs needs, Set<String> terms) {}

    record Needs(List<String> scopes, List<String> capabilities) {}

    /** With social-service's routes. The gateway's own tests keep this file true. */
    static RouteTable committed() throws IOException {
        return Trees.JSON.readValue(
                LocalStack.checkout()
                        .resolve("auth-gateway/src/test/resources/routes.json")
                        .toFile(),
                RouteTable.class);
    }

    static RouteTable ofSharedStack() throws IOException {
        String table = Api.asOperator()
                .baseUri(Stack.shared().internalUrl())
                .get("/internal/routes")
                .then()
                .statusCode(200)
                .extract()
                .asString();
        return Trees.JSON.readValue(table, RouteTable.class);
    }

    Optional<Route> listing(Endpoint endpoint) {
        return listed.stream()
                .filter(route -> Endpoint.shapeOf(route.name()).equals(endpoint.shape()))
                .findFirst();
    }

    Optional<Route> guarding(Endpoint endpoint) {
        return prefixed.stream()
                .filter(route ->
                        (endpoint.shape() + "/").startsWith(route.name().replaceFirst("/?$", "/")))
                .max(Comparator.comparing(route -> route.name().length()));
    }
}
