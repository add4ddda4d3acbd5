package io.gatehouse.system.access;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.signin.PdsAccount;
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
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Calls every public route as each kind of caller. A new route fails here until {@code routes.txt} has its row. */
class EveryRouteTest {

    /** The gateway's own pages, and guarded routes that only other tests configure. */
    private static final Pattern NOT_API =
            Pattern.compile("\\w+ /(docs|openapi.json|api/v1/(stats|gone|hasty|odd)|whoami|whichapp|anyone)(/.*)?");

    @AutoClose
    private static final Receiver RECEIVER = new Receiver();

    /** Behind the guarded routes and the actions. */
    @AutoClose
    @SuppressWarnings("UnusedVariable") // It only has to listen.
    private static final Receiver UPSTREAM = new Receiver(Stack.shared().port(70));

    private static final JsonNode DOCUMENT = anonymous().get("/openapi.json").as(JsonNode.class);

    private static SignedInUser owner = SignedInUser.newcomer();
    private static final PdsAccount COMMUNITY_ACCOUNT = PdsAccount.create();
    private static final String COMMUNITY = communityOf(owner);
    private static final Map<Caller, Target> TARGETS = new EnumMap<>(Caller.class);
    private static final Map<Target, String> CREDENTIALS = new HashMap<>();

    /** The routes whose success leaves a target of no more use. */
    private static final Pattern SPOILS = Pattern.compile(
            "DELETE /(api/v1/(apps|webhooks)|users)/.*|.*/(revoke|rotate|rotate-key|approve|reject|admin/apps/.*|rate-limit)");

    private SignedInUser anotherUser = SignedInUser.newcomer();
    private final App anotherApp = Target.registerFor(anotherUser);

    @TestFactory
    Stream<DynamicTest> eachCallerGetsWhatTheTableSays() throws IOException {
        Map<String, List<String>> table = table();
        return routes().stream()
                .map(route -> dynamicTest(route, () -> {
                    List<String> answers = Stream.of(Caller.values())
                            .map(caller -> status(callAs(caller, route)))
                            .toList();
                    assertThat(answers)
                            .as("%s, which answered %s", route, String.join(" ", answers))
                            .isEqualTo(table.get(route));
                }));
    }

    @Test
    void theTableHasNoRowForARouteThatIsGone() throws IOException {
        assertThat(routes()).containsAll(table().keySet());
    }

    @Test
    void theUsersDataIsThereForTheAppSoThatItsAbsenceMeansSomething() {
        Target target = targetOf(Caller.GUEST);

        assertThat(routes())
                .filteredOn(route -> route.startsWith("GET ")
                        && call(withKey(target.app.key()), route, target)
                                .asString()
                                .contains(Target.USER_DATA))
                .containsExactlyInAnyOrder(
                        "GET /api/v1/apps/{appId}/usage",
                        "GET /api/v1/events",
                        "GET /api/v1/webhooks/{id}/deliveries/{deliveryId}/event",
                        "GET /protocol/apps/{appId}/delivery-queue",
                        "GET /protocol/apps/{appId}/events/replay",
                        "GET /protocol/apps/{appId}/usage",
                        "GET /protocol/apps/{appId}/webhooks/{id}/deliveries");
    }

    @Test
    void theTargetIsThereForItsOwnSoThatA404MeansSomething() {
        Target target = targetOf(Caller.GUEST);

        assertThat(routes())
                .filteredOn(route -> route.matches("GET /(api/v1/(apps|webhooks)|protocol|users)/.*\\{.*"))
                .isNotEmpty()
                .allSatisfy(route -> assertThat(List.of(
                                status(call(withKey(target.app.key()), route, target)),
                                status(call(owner.request(), route, target))))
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
                    Target target = targetOf(Caller.GUEST);
                    expect(
                            404,
                            call(caller, route, target, path -> target.fill(path.replace("{appId}", anotherApp.id()))));
                });
    }

    private Response callAs(Caller caller, String route) {
        Target target = targetOf(caller);
        Response answer = call(requestOf(caller, target), route, target);
        switch (caller) {
            case JWT, OPERATOR -> {}
            case PAUSED_APPS_OWNER -> assertThat(answer.asString()).as(route).doesNotContain(Target.LATER_USER_DATA);
            default ->
                assertThat(answer.asString()).as("%s as %s", route, caller).doesNotContain(Target.USER_DATA);
        }
        mendAfter(caller, route, answer);
        return answer;
    }

    private RequestSpecification requestOf(Caller caller, Target target) {
        return switch (caller) {
            case GUEST -> anonymous();
            case ANOTHER_APP -> withKey(anotherApp.key());
            case ANOTHER_USER -> anotherUser.request();
            case RIGHTLESS_KEY -> withKey(CREDENTIALS.computeIfAbsent(target, Target::keyWithNoRights));
            case NARROW_KEY -> withKey(CREDENTIALS.computeIfAbsent(target, Target::narrowKey));
            case JWT -> anonymous().auth().oauth2(Keys.jwtOf(target.app));
            case PAUSED_APPS_OWNER -> owner.request();
            case OPERATOR -> asOperator();
        };
    }

    /** So that no row depends on those before it. */
    private void mendAfter(Caller caller, String route, Response answer) {
        boolean signedOut = answer.cookies().containsKey("sid");
        if (signedOut && caller == Caller.ANOTHER_USER) {
            anotherUser = anotherUser.again();
        } else if (signedOut) {
            owner = owner.again();
            List.copyOf(TARGETS.keySet()).forEach(each -> TARGETS.remove(each).discard());
        } else if (answer.statusCode() < 300 && route.equals("DELETE /api/v1/communities/{did}")) {
            communityOf(owner);
        } else if (caller == Caller.ANOTHER_USER && route.equals("PUT /api/v1/social/blocks/{user}")) {
            expect(200, anotherUser.request().delete("/api/v1/social/blocks/" + owner.id()));
        } else if (answer.statusCode() < 300
                && !route.startsWith("GET ")
                && SPOILS.matcher(route).matches()) {
            TARGETS.remove(caller).discard();
        }
    }

    /** Each caller has its own, so that what one changes does not decide what the next is told. */
    private static Target targetOf(Caller caller) {
        return TARGETS.computeIfAbsent(caller, absent -> {
            var target = new Target(owner, COMMUNITY, RECEIVER);
            return caller == Caller.PAUSED_APPS_OWNER ? target.paused() : target;
        });
    }

    private static String communityOf(SignedInUser founder) {
        PdsAccount account = COMMUNITY_ACCOUNT;
        var community =
                Map.of("did", account.did(), "appPassword", account.password(), "displayName", "Owned", "type", "open");
        expect(201, founder.request().body(community).post("/api/v1/communities"));
        expect(
                200,
                founder.request()
                        .body(Map.of("collections", List.of(Target.COLLECTION)))
                        .put("/api/v1/communities/" + account.did()));
        return account.did();
    }

    private static Response call(RequestSpecification caller, String route, Target target) {
        return call(caller, route, target, target::fill);
    }

    private static Response call(RequestSpecification caller, String route, Target target, UnaryOperator<String> fill) {
        String[] parts = route.split(" ", 2);
        JsonNode schema = DOCUMENT.path("paths")
                .path(parts[1])
                .path(parts[0].toLowerCase(Locale.ROOT))
                .at("/requestBody/content/application~1json/schema");
        ObjectNode body = target.body().retain(fieldsOf(schema).toList());
        if (body.has("role") && parts[1].startsWith("/api/v1/apps/")) {
            // An app's roles are not a community's.
            body.put("role", "owner");
        }
        return caller.header("X-Acting-User", target.owner.id())
                .body(body.toString())
                .request(parts[0], fill.apply(parts[1]));
    }

    private static Stream<String> fieldsOf(JsonNode schema) {
        if (schema.has("$ref")) {
            return fieldsOf(DOCUMENT.at(schema.get("$ref").asText().substring(1)));
        }
        return Stream.concat(
                schema.path("properties").propertyStream().map(Map.Entry::getKey),
                schema.path("allOf").valueStream().flatMap(EveryRouteTest::fieldsOf));
    }

    private static String status(Response answer) {
        return String.valueOf(answer.statusCode());
    }

    /**
     * From the gateway's routing table and from its OpenAPI document, which adds sign-in and what lies behind a prefix.
     */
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
            if (routes.stream().noneMatch(route -> (route + "/").contains(prefix.substring("GET".length()) + "/"))) {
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
                .forEach(words -> table.put(words.get(0) + " " + words.get(1), words.subList(2, words.size())));
        return table;
    }

    /** A live webhook would go on sending to a port that another test may get next. */
    @AfterAll
    static void discardTargets() {
        TARGETS.values().forEach(Target::discard);
    }
}
