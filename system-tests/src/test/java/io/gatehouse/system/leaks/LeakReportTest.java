package io.gatehouse.system.leaks;

import static io.gatehouse.system.leaks.Leaks.report;
import static io.gatehouse.system.leaks.Leaks.unknownKey;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeakReportTest {
    private static final String PAUSED = "key_compromised";

    @AutoClose
    private final Receiver receiver = new Receiver();

    private final App app = Api.registerApp();
    private final String path = "/api/v1/apps/" + app.id();

    @Test
    void theKeyEndsEverywhereItsWebhooksWaitAndItsAppIsTold() {
        Keys.Named other = Keys.add(app, Map.of());
        String made = subscribe(withKey(app.key()), "member.joined");
        String untouched = subscribe(withKey(other.key()), "token.leaked", "member.joined");
        String jwt = Keys.jwtOf(app);
        Keys.worksEverywhere(app.key());

        expect(200, report(app.key()));

        Keys.refusedEverywhere(app.key(), "key_revoked");
        expect(401, anonymous().auth().oauth2(jwt).post("/api/v1/apps/verify"));
        Keys.worksEverywhere(other.key());
        JsonPath reported = expect(200, asOperator().get(path + "/keys?reported=true"));
        assertThat(reported.getList("keys.status")).containsExactly("revoked");
        assertThat(reported.getString("keys[0].reportedAt")).isNotNull();
        assertThat(asOperator().get(path + "/keys?reported=false").<List<String>>path("keys.keyId"))
                .containsExactly(other.id());
        assertThat(receiver.awaitFirst().text()).contains("token.leaked", reported.getString("keys[0].keyId"));

        Topics.publishEvent("member.joined", app.audience(), "{}");
        receiver.await(2);
        assertThat(Stream.of(made, untouched).map(this::whyInactive)).containsExactly(PAUSED, null);
        assertThat(asOperator().get(made + "/deliveries").<String>path("deliveries[0].status"))
                .isEqualTo("queued");
        assertThat(audit().getList("entries.action")).contains("token.revoked", "token.leaked", "webhook.paused");
        assertThat(audit().getString("entries.find { it.action == 'token.leaked' }.actor"))
                .isEqualTo("anonymous");
        refused(403, "confirmation_required", resume(withKey(other.key()), made));
    }

    @Test
    void theAnswerIsTheSameForALiveADeadAndAnUnknownKey() {
        String live = expect(200, Keys.rotate(app, app.key(), Map.of())).getString("apiKey");

        assertThat(Stream.of(app.key(), live, live, unknownKey())
                        .map(Leaks::report)
                        .map(LeakReportTest::withoutItsCounts)
                        .distinct())
                .singleElement()
                .asString()
                .contains("200")
                .doesNotContain("osc_");
    }

    @Test
    void aDeadKeyChangesNothing() {
        String webhook = subscribe(withKey(app.key()), "member.joined");
        String successor = expect(200, Keys.rotate(app, app.key(), Map.of())).getString("apiKey");
        Keys.Named revoked = Keys.add(app, Map.of());
        expect(200, asOperator().delete(path + "/keys/" + revoked.id()));
        List<Object> before = audit().getList("entries");

        expect(200, report(app.key()));
        expect(200, report(revoked.key()));

        Keys.worksEverywhere(successor);
        Topics.publishEvent("member.joined", app.audience(), "{}");
        receiver.awaitFirst();
        assertThat(whyInactive(webhook)).isNull();
        assertThat(audit().getList("entries")).isEqualTo(before);
    }

    @Test
    void aKeyInItsGraceEndsWithoutItsSuccessorWhoseOwnLeakActsAgain() {
        String successor = rotateWithGrace(app.key());
        String early = subscribe(withKey(successor), "member.joined");

        expect(200, report(app.key()));

        Keys.refusedEverywhere(app.key(), "key_revoked");
        Keys.worksEverywhere(successor);
        awaitPaused(early);
        expect(200, resume(asOperator(), early));
        String late = subscribe(withKey(successor), "member.joined");

        expect(200, report(app.key()));
        Topics.publishEvent("member.joined", app.audience(), "{}");
        assertThat(receiver.await(2))
                .as("deliveries after the same report again")
                .hasSize(2);

        expect(200, report(successor));
        awaitPaused(early, late);
    }

    @Test
    void aCompromisedRotationOfTheReportedKeyStillEndsAThiefsSuccessor() {
        Keys.Named leaked = Keys.add(app, Map.of());
        String early = subscribe(withKey(leaked.key()), "member.joined");
        String thiefs = rotateWithGrace(leaked.key());
        expect(200, report(leaked.key()));
        awaitPaused(early);
        expect(200, resume(asOperator(), early));
        String late = subscribe(withKey(thiefs), "member.joined");

        Keys.worksEverywhere(rotate(Map.of("keyId", leaked.id(), "compromised", true)));

        Keys.refusedEverywhere(thiefs, "key_rotated");
        awaitPaused(early, late);
    }

    @Test
    void aRotationGivesEachReportedKeyOneSuccessorWithItsRights() {
        Keys.Named narrow = Keys.add(app, List.of("protocol.read"), List.of("app.read"));
        String webhook = subscribe(withKey(app.key()), "member.joined");
        expect(200, report(app.key()));
        expect(200, report(narrow.key()));
        awaitPaused(webhook);
        expect(200, resume(asOperator(), webhook));

        String primary = rotate(Map.of());
        String named = rotate(Map.of("keyId", narrow.id()));

        assertThat(whyInactive(subscribe(withKey(primary), "member.joined"))).isNull();
        assertThat(whyInactive(webhook)).isNull();
        assertThat(expect(200, Keys.verify(named)).getList("scopes")).containsExactly("protocol.read");
        assertThat(Keys.listOf(app).getList("keys.status")).containsExactly("active", "active", "revoked", "revoked");
        refused(
                409,
                "key_not_active",
                asOperator().body(Map.of("keyId", narrow.id())).post(path + "/rotate-key"));
        refused(401, "key_revoked", Keys.rotate(app, narrow.key(), Map.of()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"paused", "draft"})
    void theKeyOfAnAppThatIsNotActiveEndsToo(String status) {
        expect(200, moveTo(status));

        expect(200, report(app.key()));

        expect(200, moveTo("active"));
        Keys.refusedEverywhere(app.key(), "key_revoked");
    }

    @Test
    void reportsThatComeAtOnceActOnce() {
        AtOnce.call(6, number -> report(app.key())).forEach(answer -> expect(200, answer));

        assertThat(audit().getList("entries.action")).containsOnlyOnce("token.leaked", "token.revoked");
    }

    @Test
    void aReportThatCannotBeEnforcedYetSaysSoUntilItIs() {
        Keys.worksEverywhere(app.key());

        try (var outage = Stack.shared().demote("redis")) {
            refused(503, "not_yet_enforced", report(app.key()));
            refused(503, "not_yet_enforced", report(app.key()));
        }

        await().until(() -> report(app.key()).statusCode() == 200);
        Keys.refusedEverywhere(app.key(), "key_revoked");
    }

    @Test
    void whatIsNoWholeKeyIsRefusedAndNotRepeated() {
        String key = app.key();

        assertThat(List.of(
                        "{}",
                        "{\"key\": null}",
                        "{\"key\": [\"%s\"]}".formatted(key),
                        "{\"key\": \"%s\"}".formatted(key.substring(0, key.length() - 1)),
                        "{\"keys\": \"%s\"}".formatted(key),
                        "{\"key\": %s}".formatted(key),
                        key))
                .allSatisfy(body -> assertThat(
                                expect(400, anonymous().body(body).post(Leaks.ROUTE))
                                        .getString("error"))
                        .containsPattern("key|JSON")
                        .doesNotContain(key.substring(4, 20)));
        refused(400, "invalid_request", asOperator().get(path + "/keys?reported=maybe"));
        Keys.worksEverywhere(key);

        Response padded =
                anonymous().body(Map.of("KEY", " " + key + "\n", "note", "x")).post(Leaks.ROUTE);
        assertThat(padded.header("X-Ignored-Fields")).isEqualTo("note");
        Keys.refusedEverywhere(key, "key_revoked");
    }

    /** The limit's counts differ from one request to the next, whatever it holds. */
    private static String withoutItsCounts(Response answer) {
        return answer.statusLine()
                + answer.asString()
                + answer.headers().toString().replaceAll("(?i)(RateLimit-(Remaining|Reset))=\\d+", "$1");
    }

    private String rotateWithGrace(String key) {
        return expect(200, Keys.rotate(app, key, Map.of("graceSeconds", 600))).getString("apiKey");
    }

    private String rotate(Map<String, ?> rotation) {
        return expect(200, asOperator().body(rotation).post(path + "/rotate-key"))
                .getString("apiKey");
    }

    private Response moveTo(String status) {
        return asOperator().body(Map.of("status", status)).patch("/api/v1/admin/apps/" + app.id());
    }

    private JsonPath audit() {
        return expect(200, asOperator().get(path + "/audit"));
    }

    private String subscribe(RequestSpecification caller, String... events) {
        var webhook = Map.of("url", receiver.url(), "events", List.of(events));
        return "/api/v1/webhooks/"
                + expect(201, caller.body(webhook).post("/api/v1/webhooks")).getString("webhook.id");
    }

    private static Response resume(RequestSpecification caller, String webhook) {
        return caller.body(Map.of("active", true)).put(webhook);
    }

    private void awaitPaused(String... webhooks) {
        await().until(() -> Stream.of(webhooks).map(this::whyInactive).allMatch(PAUSED::equals));
    }

    private String whyInactive(String webhook) {
        return expect(200, asOperator().get(webhook)).getString("webhook.disabledReason");
    }

    /** A live webhook would go on sending public events to a port that another test may get next. */
    @AfterEach
    void revokeApp() {
        expect(200, asOperator().delete(path));
    }
}
