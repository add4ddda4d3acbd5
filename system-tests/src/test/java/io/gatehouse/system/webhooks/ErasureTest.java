package io.gatehouse.system.webhooks;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Topics;
import io.restassured.response.Response;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Which events an erasure takes out of the log, and who may ask for one. */
@ExtendWith(Hook.Cleanup.class)
class ErasureTest {
    private static final Map<String, String> ANNAS = Map.of("erasurekeys", "user:anna");
    private static final Map<String, String> ANNA = Map.of("key", "user:anna");

    private final App app = Api.registerApp();
    private final Erasing forum = new Erasing(app);

    @Test
    void aKeyErasesItsEventsFromEveryLogAndCursorsGoOn() {
        Erasing elsewhere = new Erasing(Api.registerApp(), forum.source());
        String both = app.audience() + "," + elsewhere.app().audience();
        String first = forum.publish(
                Map.of("erasurekeys", "post:1, user:anna", "audience", both, "subject", "s", "mood", "secret"),
                "secret");
        forum.awaitLogged(first);
        elsewhere.awaitLogged(first);
        String cursor = Events.log(app, "limit=100").getString("cursor");
        forum.publish(Map.of("erasurekeys", "user:anna", "audience", "public", "onlyapps", app.id()), "secret");
        String bens = forum.publish(Map.of("erasurekeys", "user:ben"), "kept");
        String alike = forum.publish(Map.of("subject", "user:anna"), "kept");
        forum.awaitLogged(alike);
        assertThat(forum.logged()).hasSize(4);

        forum.erase(ANNA);

        assertThat(forum.logged()).containsExactly(bens, alike);
        assertThat(elsewhere.logged()).isEmpty();
        assertThat(Events.log(app, "cursor=" + cursor).getList("events.id")).containsSubsequence(bens, alike);
        assertThat(Database.sql(
                                "SELECT e::text, convert_from(data, 'UTF8') FROM webhook.events e WHERE source = ? AND event_id NOT IN (?, ?)",
                                forum.source(),
                                bens,
                                alike)
                        .toString())
                .contains(first)
                .doesNotContain("secret", "anna", app.id());
    }

    @Test
    void noPartnerSeesTheKeysOrTheRequest() {
        try (var receiver = new Receiver()) {
            Hook.of(app, receiver.url(), Map.of("events", List.of("*")));
            String id = forum.publish(Map.of("erasurekeys", "user:anna", "Erasure_Key", "post:anna"), "hello");
            await().until(() -> Events.idsIn(receiver.requests()).contains(id));
            assertThat(Events.log(app, "limit=100").prettify()).contains(id).doesNotContain("anna");

            forum.send(forum.request(Map.of("key", "post:anna")).put("audience", app.audience()));
            await().until(forum::logged, List::isEmpty);

            assertThat(receiver.requests()).noneMatch(request -> request.text().contains("anna"));
            assertThat(Events.log(app, "limit=100").prettify()).doesNotContain("anna");
        }
    }

    @Test
    void aSubjectErasesItsEventsOrOnlyThoseThatContainAText() {
        forum.publish(Map.of("subject", "anna"), "post Zoë 1");
        String second = forum.publish(Map.of("subject", "anna"), "post Zoë 2");
        String bens = forum.publish(Map.of("subject", "ben", "erasurekeys", "anna"), "post Zoë 1");
        forum.awaitLogged(bens);

        forum.erase(Map.of("subject", "anna", "containing", "Zoë 1"));
        assertThat(forum.logged()).containsExactly(second, bens);

        forum.erase(Map.of("subject", "anna"));
        assertThat(forum.logged()).containsExactly(bens);
    }

    @Test
    void aSubjectReachesEventsThatWereStoredWithoutOneByTheIdsInThem() {
        String anna = UUID.randomUUID().toString();
        String ben = UUID.randomUUID().toString();
        forum.publish(Map.of("subject", anna), anna);
        String bens = forum.publish(Map.of("subject", ben), ben);
        forum.awaitLogged(bens);
        Database.sql("UPDATE webhook.events SET subject = NULL, erasure_keys = NULL WHERE source = ?", forum.source());
        String recent = forum.publish(Map.of(), anna);
        forum.awaitLogged(recent);

        forum.erase(Map.of("subject", anna));
        assertThat(forum.logged()).containsExactly(bens, recent);

        forum.erase(Map.of("subject", ben));
        assertThat(forum.logged()).containsExactly(recent);
    }

    @Test
    void anotherSourcesEventsStayUnlessTheRequestNamesIt() {
        Erasing wiki = new Erasing(app);
        forum.publish(ANNAS, "forum");
        String wikis = wiki.publish(ANNAS, "wiki");
        forum.awaitLogged(wikis);

        forum.erase(ANNA);
        assertThat(forum.logged()).containsExactly(wikis);

        forum.send(forum.request(Map.of("key", "user:anna", "source", wiki.source())));
        await().until(forum::logged, List::isEmpty);
    }

    @Test
    void anEventThatComesLateOrAgainStaysErasedAndANewOneIsKept() {
        String before = Instant.now().toString();
        String stored = forum.publish(ANNAS, "stored");
        forum.awaitLogged(stored);
        forum.erase(ANNA);
        forum.erase(Map.of("subject", "anna", "containing", "deleted"));

        forum.publish(stored, ANNAS, "stored");
        forum.publish(Map.of("erasurekeys", "post:1,user:anna", "time", before), "late");
        forum.publish(Map.of("subject", "anna", "time", before), "deleted");
        String other = forum.publish(Map.of("subject", "anna", "time", before), "another");
        String fresh = forum.publish(Map.of("erasurekeys", "user:anna", "subject", "anna"), "deleted");
        forum.awaitLogged(fresh);

        assertThat(forum.logged()).containsExactly(other, fresh);
    }

    @Test
    void aRequestThatComesLateLeavesWhatWasPublishedAfterIt() {
        forum.publish(ANNAS, "old");
        var request = forum.request(ANNA);
        String fresh = forum.publish(ANNAS, "new");
        forum.awaitLogged(fresh);

        forum.send(request);

        await().until(forum::logged, ids -> ids.size() < 2);
        forum.awaitDone();
        assertThat(forum.logged()).containsExactly(fresh);
    }

    @Test
    void anEventThatIsDatedFarAheadIsErasedToo() {
        forum.awaitLogged(forum.publish(Map.of("erasurekeys", "user:anna", "time", "2999-01-01T00:00:00Z"), "ahead"));

        forum.erase(ANNA);

        assertThat(forum.logged()).isEmpty();
    }

    @Test
    void malformedKeysAndRequestsAreSetAsideWithTheirReasons() {
        forum.publish(Map.of("erasurekeys", "user anna"), "refused");
        String kept = forum.publish(ANNAS, "kept");
        forum.awaitLogged(kept);
        forum.send(forum.request(Map.of("key", "user:anna", "contains", "other")));
        forum.send(forum.request(Map.of()));
        forum.erase(Map.of("key", "user:ben"));

        assertThat(forum.logged()).containsExactly(kept);
        assertThat(Topics.read("dead-letters", app.id()))
                .singleElement()
                .satisfies(
                        letter -> assertThat(letter.header("gatehouse-reason")).startsWith("erasurekeys must be"));
        assertThat(Topics.read("dead-letters", forum.source()))
                .extracting(letter -> letter.header("gatehouse-reason"))
                .containsExactly(
                        "data may hold only key, subject, containing and source.",
                        "key or else subject is required, and not both.");
    }

    @Test
    void anOperatorPublishesWithKeysAndErasesOverHttp() {
        String key = "post:" + UUID.randomUUID();
        String id = expect(202, publishOverHttp(key)).getString("id");
        await().until(() -> Events.log(app, "limit=100").getList("events.id").contains(id));
        forum.awaitLogged(forum.publish(ANNAS, "forum"));

        assertThat(expect(202, eraseAsOperator(Map.of("key", key))).getString("source"))
                .isEqualTo("urn:gatehouse:operator");
        expect(202, eraseAsOperator(Map.of("key", "user:anna", "source", forum.source())));

        await().until(() -> !Events.log(app, "limit=100").getList("events.id").contains(id));
        await().until(forum::logged, List::isEmpty);
        assertThat(expect(400, publishOverHttp("a,,b")).getString("error")).startsWith("erasurekeys must be");
        assertThat(expect(400, eraseAsOperator(Map.of("key", key, "subject", "s")))
                        .getString("error"))
                .contains("not both");
        assertThat(expect(400, eraseAsOperator(Map.of("key", key, "containing", "")))
                        .getString("error"))
                .startsWith("containing must be");
    }

    @Test
    void aFieldThatWasMeantToNarrowARequestIsNotPassedOver() {
        assertThat(refused(400, "invalid_request", eraseAsOperator(Map.of("key", "post:7", "before", "2020"))))
                .startsWith("before is not known");
    }

    @Test
    void anAppErasesOnlyWhatItHasPublished() {
        App publisher = Api.registerApp(Map.of("scopes", List.of("events.publish")));
        refused(403, "missing_scopes", eraseAs(publisher, ANNA));
        expect(
                200,
                Api.asOperator()
                        .body(Map.of("scopes", List.of("events.publish")))
                        .patch("/api/v1/admin/apps/{id}", publisher.id()));
        Erasing own = new Erasing(app, "urn:gatehouse:app:" + publisher.id());
        String its = own.publish(ANNAS, "its own");
        String forums = forum.publish(ANNAS, "forum");
        forum.awaitLogged(forums);
        assertThat(Events.log(app, "limit=100").getList("events.id")).contains(its);

        refused(403, "not_own_source", eraseAs(publisher, Map.of("key", "user:anna", "source", forum.source())));
        expect(202, eraseAs(publisher, ANNA));

        await().until(() -> !Events.log(app, "limit=100").getList("events.id").contains(its));
        own.awaitDone();
        assertThat(forum.logged()).containsExactly(forums);
    }

    private Response publishOverHttp(String keys) {
        return Api.asOperator()
                .body(Map.of("type", Hook.TYPE, "audience", app.audience(), "erasureKeys", keys, "data", 1))
                .post("/api/v1/events");
    }

    private static Response eraseAsOperator(Map<String, String> body) {
        return Api.asOperator().body(body).post("/api/v1/events/erasures");
    }

    private static Response eraseAs(App caller, Map<String, String> body) {
        return Api.withKey(caller.key()).body(body).post("/api/v1/events/erasures");
    }
}
