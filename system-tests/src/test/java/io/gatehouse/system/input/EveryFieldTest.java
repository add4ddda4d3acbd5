package io.gatehouse.system.input;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.gatehouse.system.input.ApiOperation.Field;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Tries every name of every operation in other spellings. Each request that could change something is a bad one. */
class EveryFieldTest {

    private static final String IGNORED = "X-Ignored-Fields";

    /** Their RFCs say to ignore the unknown, an action's input is its upstream's, and GitHub's is GitHub's. */
    private static final Pattern EXEMPT =
            Pattern.compile("/oauth/.*|/api/auth/callback|/api/v1/leaks/github|/protocol/apps/\\{appId}/actions/.*");

    /** Of the wrong type for every field but an event's data. */
    private static final JsonArray UNFIT = JsonArray.of(JsonArray.of(JsonObject.of()));

    private final App app = Api.registerApp();
    private final SignedInUser user = SignedInUser.newcomer();

    @TestFactory
    Stream<DynamicTest> everyOperationKeepsTheRule() throws IOException {
        return ApiOperation.all().stream()
                .filter(operation -> !EXEMPT.matcher(operation.path()).matches())
                .map(operation -> dynamicTest(operation.toString(), () -> {
                    Supplier<RequestSpecification> caller = callerWhoIsToldOfUnknownNames(operation);
                    operation.query().forEach(name -> tryParameter(caller, operation, name));
                    operation.fields().forEach(field -> tryField(caller, operation, field));
                }));
    }

    @Test
    void theWalkReachesEveryServiceAndEveryDepth() throws IOException {
        assertThat(ApiOperation.all().stream()
                        .flatMap(operation -> operation.fields().stream())
                        .map(field -> field.parent() + field.name()))
                .contains(
                        "returnTo",
                        "graceSeconds",
                        "retryPolicy.backoffMs",
                        "manifest.webhooks.targetUrl",
                        "media.url");
    }

    /** A body with too many unknown fields is refused, so even an operation that takes nothing does not run. */
    private Supplier<RequestSpecification> callerWhoIsToldOfUnknownNames(ApiOperation operation) {
        JsonObject tooMany = new JsonObject();
        IntStream.rangeClosed(0, 1_000).forEach(n -> tooMany.put("unheard" + n, 0));
        List<Supplier<RequestSpecification>> callers =
                List.of(Api::asOperator, () -> withKey(app.key()), user::request);
        for (Supplier<RequestSpecification> caller : callers) {
            Response answer = send(caller, operation, Map.of("unheardOf", "1"), tooMany);
            if (answer.header(IGNORED) != null && answer.statusCode() != 403) {
                boolean readsBody = !operation.method().equals("GET") && !operation.takesBytes();
                assertThat(answer.header(IGNORED)).startsWith(readsBody ? "unheardOf, unheard0, " : "unheardOf");
                if (readsBody) {
                    expect(400, answer);
                }
                return caller;
            }
        }
        throw new AssertionError("No caller is told of an unknown name");
    }

    private void tryParameter(Supplier<RequestSpecification> caller, ApiOperation operation, String name) {
        JsonObject body = JsonObject.of("since", UNFIT, "url", UNFIT, "graceSeconds", UNFIT);
        for (String spelling : spellingsOf(name)) {
            assertThat(refusal(send(caller, operation, Map.of(name, "1", spelling, "2"), body)))
                    .isEqualTo(name + " is given twice, with different values.");
        }
        for (String slip : nearMissesOf(name)) {
            assertThat(refusal(send(caller, operation, Map.of(slip, "1"), body)))
                    .isEqualTo(slip + " is not known, and probably stands for " + name + ".");
        }
    }

    private void tryField(Supplier<RequestSpecification> caller, ApiOperation operation, Field field) {
        String name = field.name();
        String asDocumented = refusal(send(caller, operation, field, JsonObject.of(name, UNFIT)));
        for (String spelling : spellingsOf(name)) {
            Response answer = send(caller, operation, field, JsonObject.of(spelling, UNFIT));
            assertThat(refusal(answer)).as(spelling).isEqualTo(asDocumented);
            assertThat(answer.header(IGNORED)).as(spelling).isNull();
        }
        JsonObject twice = JsonObject.of(name, UNFIT, name.toUpperCase(Locale.ROOT), 1);
        assertThat(refusal(send(caller, operation, field, twice)))
                .isEqualTo(field.parent() + name + " is given twice, with different values.");
        for (String slip : nearMissesOf(name)) {
            assertThat(refusal(send(caller, operation, field, JsonObject.of(slip, UNFIT))))
                    .isEqualTo(field.parent() + slip + " is not known, and probably stands for " + name + ".");
        }
        assertThat(send(caller, operation, field, JsonObject.of(name, UNFIT, "unheardOf", 1))
                        .header(IGNORED))
                .isEqualTo(field.parent() + "unheardOf");
    }

    private static List<String> spellingsOf(String name) {
        String words = name.replaceAll("[A-Z]", "_$0");
        return Stream.of(
                        words.toLowerCase(Locale.ROOT),
                        words.toUpperCase(Locale.ROOT).replace('_', '-'))
                .filter(spelling -> !spelling.equals(name))
                .toList();
    }

    private static List<String> nearMissesOf(String name) {
        return List.of(name.endsWith("s") ? name.substring(0, name.length() - 1) : name + "s", "is_" + name);
    }

    private static String refusal(Response answer) {
        return expect(400, answer).getString("error");
    }

    private Response send(Supplier<RequestSpecification> caller, ApiOperation operation, Field field, JsonObject json) {
        return send(caller, operation, Map.of(), field.place().apply(json));
    }

    private Response send(
            Supplier<RequestSpecification> caller, ApiOperation operation, Map<String, String> query, JsonObject body) {
        RequestSpecification request = caller.get().queryParams(query);
        String path = operation
                .path()
                .replace("{appId}", app.id())
                .replaceAll("\\{\\w+}", UUID.randomUUID().toString());
        return (operation.method().equals("GET") ? request : request.body(body.encode()))
                .request(operation.method(), path);
    }
}
