package io.gatehouse.system.social;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.BEN;
import static io.gatehouse.system.social.Cast.OWNER;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Reply;
import io.restassured.response.Response;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A join writes the user's record, then the proof, then the row with its event, and then answers. */
class JoinFaultsTest {
    private static final Reply EXPIRED = Reply.of(400, "{\"error\":\"ExpiredToken\"}");

    private final PdsProxy pds = new PdsProxy();
    private final Community community = Community.behind(pds);

    @AfterEach
    void stop() {
        pds.close();
    }

    @Test
    void aFailureAfterAnyStepAndARetryEndInOneMembershipAndOneEvent() {
        pds.answer("putRecord", Reply.status(502));
        assertRefused(community.join(ANNA), 503, "pds_unavailable", "502");
        assertThat(claims(ANNA)).hasSize(1);
        assertThat(proofs(ANNA)).isEmpty();

        // The row is written by then, and the event is not. It also keeps the firehose from finishing the join.
        Database.sql(
                "CREATE FUNCTION social.disk_full() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'");
        try {
            Database.sql(
                    "CREATE TRIGGER broken BEFORE INSERT ON social.outbox FOR EACH ROW WHEN (NEW.record_key = '%s') EXECUTE FUNCTION social.disk_full()"
                            .formatted(community.did()));
            pds.loseAnswerOf("putRecord");
            assertRefused(community.join(ANNA), 503, "pds_unavailable", "not available");
            assertThat(proofs(ANNA)).hasSize(1);
            pds.mend();

            assertRefused(community.join(ANNA), 503, "unavailable", "The database");
            assertThat(community.memberDids()).doesNotContain(ANNA.did());
        } finally {
            Database.sql("DROP FUNCTION social.disk_full() CASCADE");
        }

        community.join(ANNA).then().statusCode(200);
        community.join(ANNA).then().statusCode(200);
        assertJoinedOnce(ANNA);
    }

    @Test
    void aLeaseThatADeadReplicaLeftRunsOutAndRacingJoinsMakeOneMembership() {
        Database.sql(
                "INSERT INTO social.leases VALUES (?, gen_random_uuid(), now() + interval '300 milliseconds')",
                community.did() + " member " + BEN.id());

        assertThat(Race.send(6, BEN, request -> request.post(community.path("/members/join"))))
                .containsOnly(200);

        assertJoinedOnce(BEN);
    }

    @Test
    void theSessionIsKeptAndRefreshedAndALimitBecomes503() {
        community.with(OWNER, ANNA).updated(Map.of("collections", List.of(Community.POSTS)));
        assertJoinedOnce(OWNER);

        pds.answerBy("putRecord", request -> pds.callsOf("refreshSession") == 0 ? EXPIRED : PdsProxy.forward(request));
        Map<String, Object> post = Map.of("collection", Community.POSTS, "record", Map.of("text", "Hello"));
        assertThat(Race.send(4, ANNA, request -> request.body(post).post(community.path("/records"))))
                .containsOnly(201);
        assertThat(List.of(pds.callsOf("createSession"), pds.callsOf("refreshSession")))
                .containsExactly(1L, 1L);

        pds.answer(
                "putRecord",
                Reply.status(429)
                        .withHeader("RateLimit-Reset", "" + (Instant.now().getEpochSecond() + 300)));
        Response limited = community.join(BEN);
        assertRefused(limited, 503, "pds_unavailable", "limiting");
        assertThat(Integer.parseInt(limited.header("Retry-After"))).isBetween(200, 300);
        assertThat(Database.sql("SELECT * FROM social.community_accounts WHERE did = ?", community.did())
                        .toString())
                .contains(community.did())
                .doesNotContain(community.account().password(), "accessToken");
    }

    @Test
    void aDeadSessionIsReplacedButARefusedPasswordIsNotTriedAgain() {
        pds.answer("refreshSession", EXPIRED);
        pds.answerBy("putRecord", request -> pds.callsOf("createSession") == 1 ? EXPIRED : PdsProxy.forward(request));
        community.with(ANNA);

        pds.answer("putRecord", EXPIRED);
        pds.answer("createSession", Reply.status(401));
        assertRefused(community.join(BEN), 409, "community_locked_out", "app password");
        assertRefused(community.join(BEN), 409, "community_locked_out", "app password");
        assertThat(pds.callsOf("createSession")).isEqualTo(3);

        community.bootstrap(OWNER.request(), Map.of()).then().statusCode(200);
        assertThat(community.with(BEN).memberDids()).containsExactly(BEN.did(), ANNA.did(), OWNER.did());
    }

    private void assertJoinedOnce(SignedInUser user) {
        assertThat(claims(user)).hasSize(1);
        assertThat(proofs(user))
                .singleElement()
                .extracting(proof -> proof.at("/value/cid"))
                .isEqualTo(claims(user).get(0).path("cid"));
        assertThat(community.memberDids()).containsOnlyOnce(user.did());
        assertThat(community.eventsAbout(user)).containsExactly("member.joined");
    }

    private List<JsonNode> claims(SignedInUser user) {
        return new Repo(user.did()).records(Repo.MEMBERSHIP, "community", community.did());
    }

    private List<JsonNode> proofs(SignedInUser user) {
        return community.repo().records(Repo.PROOF, "memberDid", user.did());
    }
}
