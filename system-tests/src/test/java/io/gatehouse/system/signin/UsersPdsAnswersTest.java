package io.gatehouse.system.signin;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.FollowedAccounts;
import io.gatehouse.system.support.Reply;
import io.restassured.response.Response;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a user's PDS or the host of their DID says reaches whoever joins a community for them. */
class UsersPdsAnswersTest {
    private static final String PUT_RECORD = "/xrpc/com.atproto.repo.putRecord";

    private static String join;

    private final Browser browser = new Browser();

    @AutoClose
    private final MockServer server = new MockServer();

    @BeforeAll
    static void createCommunity() {
        PdsAccount account = PdsAccount.create();
        var community = Map.of(
                "did",
                account.did(),
                "appPassword",
                account.password(),
                "displayName",
                "Gardeners",
                "type",
                "open",
                "owner",
                "alice.test");
        expect(201, Api.asOperator().body(community).post("/api/v1/communities"));
        join = "/api/v1/communities/" + account.did() + "/members/join";
    }

    @BeforeEach
    void signIn() {
        server.answer("/xrpc/com.atproto.repo.listRecords", MockServer.json(200, Map.of("records", List.of())));
        browser.signIn(server);
    }

    @AfterEach
    void forget() {
        FollowedAccounts.forgetThoseAt(server.url());
    }

    @Test
    void howLongToWait() {
        Reply limited = MockServer.json(429, Map.of());
        Reply fromThePds = limited.withHeader("DPoP-Nonce", "one")
                .withHeader("RateLimit-Reset", String.valueOf(Instant.now().getEpochSecond() + 3000));

        for (Reply reply : List.of(fromThePds, limited.withHeader("Retry-After", "3000"))) {
            server.answer(PUT_RECORD, reply);
            Response answer = browser.request().post(join);
            expect(503, answer);
            assertThat(Integer.parseInt(answer.header("Retry-After"))).isBetween(2800, 3000);
        }
    }

    @Test
    void aMissingScope() {
        server.answer(
                PUT_RECORD,
                MockServer.json(403, Map.of("error", "ScopeMissingError", "message", "Missing required scope"))
                        .withHeader("DPoP-Nonce", "one"));

        assertRefused(browser.request().post(join), 403, "missing_pds_scope", "Missing required scope");
    }

    @Test
    void aDidThatIsGone() {
        server.answer(MockServer.DID_DOCUMENT, Reply.status(410));

        assertRefused(browser.request().post(join), 409, "account_inactive", "deleted");
        assertThat(server.requestsTo(PUT_RECORD)).isEmpty();
    }
}
