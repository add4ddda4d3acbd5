package io.gatehouse.system.apps;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.uniqueDomain;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Topics;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AppsTest {

    @Test
    void anAppIsRegisteredReadAndUpdated() {
        String domain = uniqueDomain();
        JsonPath made = expect(
                201, register(Map.of("name", " 東京アプリ ", "domain", "https://" + domain.toUpperCase(Locale.ROOT) + "/")));
        String id = made.getString("app.appId");

        assertThat(made.getMap("app"))
                .containsOnlyKeys(
                        "appId",
                        "name",
                        "domain",
                        "kind",
                        "status",
                        "reviewed",
                        "firstParty",
                        "redirectUris",
                        "publicClient",
                        "scopes",
                        "capabilities",
                        "requestedScopes",
                        "requestedCapabilities",
                        "withheldScopes",
                        "withheldCapabilities",
                        "metadata",
                        "createdAt",
                        "updatedAt",
                        "version")
                .containsAllEntriesOf(Map.of("name", "東京アプリ", "domain", domain, "status", "active", "reviewed", false));
        assertThat(made.getList("app.scopes")).contains("webhooks.manage").doesNotContain("events.publish");
        assertThat(asOperator().get("/api/v1/apps/{id}", id).<Object>path("app"))
                .isEqualTo(made.get("app"));

        expect(200, asOperator().body(Map.of("name", "Renamed")).put("/api/v1/apps/{id}", id));

        JsonPath verified = expect(200, Keys.verify(made.getString("apiKey")));
        assertThat(verified.getMap("$")).containsOnlyKeys("valid", "app", "scopes", "capabilities");
        assertThat(verified.getMap("app"))
                .isEqualTo(Map.of("appId", id, "name", "Renamed", "domain", domain, "status", "active"));
    }

    @Test
    void aCallerCannotSetWhatIsTheOperatorsToSet() {
        JsonPath made = expect(
                201,
                register(Map.of(
                        "name",
                        "Bold",
                        "domain",
                        uniqueDomain(),
                        "firstParty",
                        true,
                        "reviewed",
                        true,
                        "scopes",
                        List.of("openid", "events.publish"))));

        assertThat(made.getMap("app"))
                .containsAllEntriesOf(Map.of("firstParty", false, "reviewed", false, "scopes", List.of("openid")));
    }

    @Test
    void aDomainIsTakenUntilItsAppIsRevoked() {
        var request = Map.of("name", "Twin", "domain", uniqueDomain());
        String first = expect(201, register(request)).getString("app.appId");

        refused(409, "domain_taken", register(request));
        expect(200, asOperator().delete("/api/v1/apps/{id}", first));

        expect(201, register(request));
        refused(409, "domain_taken", asOperator().post("/api/v1/apps/{id}/reactivate", first));
    }

    @Test
    void aSearchComesInPagesNewestFirst() {
        String mark = "100%_" + UUID.randomUUID();
        List<String> ids = Stream.generate(
                        () -> registerApp(Map.of("name", mark)).id())
                .limit(3)
                .toList();

        JsonPath first =
                expect(200, asOperator().queryParams("query", mark, "limit", 2).get("/api/v1/admin/apps"));
        JsonPath last = expect(
                200,
                asOperator()
                        .queryParams("query", mark, "cursor", first.getString("cursor"))
                        .get("/api/v1/admin/apps"));

        assertThat(first.getList("apps.appId")).containsExactly(ids.get(2), ids.get(1));
        assertThat(last.getList("apps.appId")).containsExactly(ids.get(0));
        assertThat(last.getMap("$")).doesNotContainKey("cursor");
        assertThat(asOperator().get("/api/v1/apps?limit=1").<List<String>>path("apps.appId"))
                .containsExactly(ids.get(2));
    }

    @Test
    void aPausedAppIsRefusedAndADraftMayOnlyLookAfterItself() {
        App app = registerApp();

        review(app, Map.of("status", "paused"));
        refused(403, "app_paused", Keys.verifyAt(1, app.key()));

        review(app, Map.of("status", "draft"));
        expect(200, withKey(app.key()).get("/api/v1/apps/{id}", app.id()));
        expect(200, withKey(app.key()).get("/api/v1/webhooks"));
        refused(403, "app_not_active", withKey(app.key()).get("/api/v1/stats"));

        expect(200, withKey(app.key()).post("/api/v1/apps/{id}/revoke", app.id()));
        assertThat(expect(200, asOperator().post("/api/v1/apps/{id}/reactivate", app.id()))
                        .getString("app.status"))
                .isEqualTo("draft");
    }

    @Test
    void theAuditLogSaysWhoChangedWhatAndWhy() {
        App app = registerApp();
        review(app, Map.of("reviewed", true, "reason", "Checked the domain"));
        expect(200, Keys.rotate(app, app.key(), Map.of("reason", "Leaked in a log")));

        JsonPath log = expect(200, asOperator().get("/api/v1/apps/{id}/audit", app.id()));
        JsonPath paged = expect(200, asOperator().get("/api/v1/apps/{id}/audit?limit=2", app.id()));
        JsonPath rest = expect(
                200,
                asOperator().queryParam("cursor", paged.getString("cursor")).get("/api/v1/apps/{id}/audit", app.id()));

        assertThat(log.getList("entries.action"))
                .containsExactly(
                        "token.rotated", "app.reviewed", "app.rate_limit_set", "app.registered", "token.issued");
        assertThat(log.getList("entries.reason")).startsWith("Leaked in a log", "Checked the domain");
        assertThat(log.getString("entries[0].actor")).contains(app.id());
        assertThat(log.getMap("entries[1].details")).isEqualTo(Map.of("reviewed", Map.of("from", false, "to", true)));
        assertThat(rest.getList("entries.action"))
                .containsExactly("app.rate_limit_set", "app.registered", "token.issued");
    }

    @Test
    void changesReachKafkaAsCloudEventsInOrder() {
        App app = registerApp();
        expect(200, asOperator().delete("/api/v1/apps/{id}", app.id()));

        List<JsonPath> events = await().until(() -> Topics.read("apps", app.id()), all -> all.size() == 3).stream()
                .map(Topics.Message::json)
                .toList();

        assertThat(events)
                .extracting(event -> event.getString("type") + " " + event.getString("data.status"))
                .containsExactly("app.registered active", "app.updated active", "app.updated revoked");
        assertThat(events)
                .extracting(event -> event.getLong("data.version"))
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(events.get(0).getMap("$"))
                .containsEntry("specversion", "1.0")
                .containsKeys("id", "source", "time");
        assertThat(Topics.await("tokens", app.id(), "token.issued").text()).doesNotContain(app.key());
        assertThat(Topics.await("tokens", app.id(), "token.revoked").json().getString("audience"))
                .isEqualTo(app.audience());
    }

    @Test
    void theCatalogIsPublic() {
        JsonPath catalog = expect(200, anonymous().get("/api/v1/catalog"));

        assertThat(catalog.getMap("scopes.find { it.name == 'events.publish' }"))
                .containsEntry("selfService", false)
                .containsKey("description");
    }

    private static Response register(Map<String, ?> request) {
        return asOperator().body(request).post("/api/v1/apps/register");
    }

    private static void review(App app, Map<String, ?> changes) {
        expect(200, asOperator().body(changes).patch("/api/v1/admin/apps/{id}", app.id()));
    }
}
