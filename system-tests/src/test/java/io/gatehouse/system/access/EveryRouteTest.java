package io.gatehouse.system.access;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Calls every public route as each kind of outsider. A new route fails here until {@code routes.txt} has its row. */
class EveryRouteTest {

    /** The gateway's own pages, and guarded routes that only other tests configure. */
    private static final Pattern NOT_API =
            Pattern.compile("\\w+ /(docs|openapi.json|api/v1/(stats|gone|hasty)|whoami|whichapp)(/.*)?");

    @AutoClose
    private static final Receiver RECEIVER = new Receiver();

    private static final Target TARGET = new Target(RECEIVER);

    private SignedInUser anotherUser = SignedInUser.newcomer();
    private final App anotherApp = Target.registerFor(anotherUser);
    private String narrowerKey = TARGET.keyWithNoRights();

    @TestFactory
    Stream<DynamicTest> eachOutsiderGetsWhatTheTableSays() throws IOException {
        Map<String, List<String>> table = table();
        return routes().stream()
                .map(route -> dynamicTest(route, () -> {
                    List<String> row = table.entrySet().stream()
                            .filter(entry -> covers(entry.getKey(), route))
                            .map(Map.Entry::getValue)
                            .findFirst()
                            .orElseThrow(() -> new AssertionError("routes.txt has no row for " + route));
                    assertThat(List.of(
                                    status(call(anonymous(), route)),
                                    status(call(withKey(anotherApp.key()), route)),
                                    row.get(2).equals("-") ? "-" : status(asAnotherUser(route)),
                                    status(withNarrowerKey(route))))
                            .as(route)
                            .isEqualTo(row);
                }));
    }

    @Test
    void theTargetIsThereForItsOwnSoThatA404MeansSomething() {
        assertThat(routes())
                .filteredOn(route -> route.matches("GET /(api/v1/(apps|webhooks)|protocol|users)/.*\\{.*"))
                .isNotEmpty()
                .allSatisfy(route -> assertThat(List.of(
                                status(call(withKey(TARGET.app.key()), route)),
                                status(call(TARGET.owner.request(), route))))
                        .as(route)
                        .contains("200"));
    }

    @Test
    void aPathThatNamesTheCallersOwnAppReachesNothingOfAnothers() {
        assertThat(routes())
                .filteredOn(route -> route.matches(".*\\{appId}/(?!actions).*\\{.*"))
                .isNotEmpty()
                .allSatisfy(route -> {
                    RequestSpecification caller =
                            route.contains("/protocol/") ? withKey(anotherApp.key()) : anotherUser.request();
                    expect(404, call(caller, route.replace("{appId}", anotherApp.id())));
                });
    }

    /** Signing out takes a new user. */
    private Response asAnotherUser(String route) {
        Response answer = call(anotherUser.request(), route);
        if (answer.cookies().containsKey("sid")) {
            anotherUser = SignedInUser.newcomer();
        }
        return answer;
    }

    /** Any key may rotate itself. */
    private Response withNarrowerKey(String route) {
        Response answer = call(withKey(narrowerKey), route);
        if (answer.asString().contains("\"appToken\"")) {
            narrowerKey = answer.path("data.credentials.appToken");
        }
        return answer;
    }

    private static Response call(RequestSpecification caller, String route) {
        String[] parts = route.split(" ", 2);
        return caller.header("X-Acting-User", TARGET.owner.id())
                .body(TARGET.body(parts[1]))
                .request(parts[0], TARGET.fill(parts[1]));
    }

    private static String status(Response answer) {
        return String.valueOf(answer.statusCode());
    }

    private static boolean covers(String row, String route) {
        return row.equals(route)
                || (row.startsWith("* ") && route.matches("\\w+" + Pattern.quote(row.substring(1)) + "(/.*)?"));
    }

    /** From the gateway's routing table and from its OpenAPI document, which adds sign-in and what lies behind a prefix. */
    private static Set<String> routes() {
        JsonPath routing =
                expect(200, asOperator().baseUri(Stack.shared().internalUrl()).get("/internal/routes"));
        Set<String> routes = new TreeSet<>(routing.<String>getList("listed.name"));

        expect(200, anonymous().get("/openapi.json"))
                .<String, Map<String, ?>>getMap("paths")
                .forEach((path, operations) -> operations
                        .keySet()
                        .forEach(method -> routes.add(method.toUpperCase(Locale.ROOT) + " " + path)));
        for (String prefix : routing.<String>getList("prefixed.name.findAll { it.startsWith('GET ') }")) {
            if (routes.stream().noneMatch(route -> covers(prefix.replace("GET ", "* "), route))) {
                routes.add(prefix);
            }
        }
        routes.removeIf(NOT_API.asMatchPredicate());
        return routes;
    }

    private static Map<String, List<String>> table() throws IOException {
        var table = new LinkedHashMap<String, List<String>>();
        Files.readAllLines(Path.of("src/test/resources/access/routes.txt")).stream()
                .filter(line -> !line.startsWith("#"))
                .map(line -> List.of(line.split(" +", -1)))
                .forEach(words -> table.put(words.get(0) + " " + words.get(1), words.subList(2, 6)));
        return table;
    }
}
