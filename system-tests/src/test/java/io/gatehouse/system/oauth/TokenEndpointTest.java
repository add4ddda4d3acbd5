package io.gatehouse.system.oauth;

import static io.gatehouse.system.oauth.Connect.assertError;
import static io.gatehouse.system.support.Answers.claimsOf;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.oauth.Connect.Tokens;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Codes and refresh tokens, against RFC 6749, 7636 and 9700 and OpenID Connect Core. */
class TokenEndpointTest {
    private static final SignedInUser USER = SignedInUser.newcomer();

    private final Connect connect = Connect.confidential();

    @Test
    void aCodeGivesWhatWasAskedForAndWeHave() {
        Response answer = connect.with("scope", "openid profile email post.write")
                .with("nonce", "n-1")
                .redeem(connect.code(USER));
        Tokens tokens = Tokens.in(answer);

        assertThat(answer.header("Cache-Control")).isEqualTo("no-store");
        assertThat(answer.header("Pragma")).isEqualTo("no-cache");
        assertThat(answer.jsonPath().getMap(""))
                .containsOnlyKeys("access_token", "token_type", "expires_in", "scope", "id_token");
        assertThat(tokens.scope().split(" "))
                .containsExactlyInAnyOrder("openid", "profile", "identity.read", "post.write", "resources.write");
        assertThat(claimsOf(tokens.id()).getMap(""))
                .containsAllEntriesOf(Map.of(
                        "sub",
                        USER.id(),
                        "did",
                        USER.did(),
                        "preferred_username",
                        USER.handle(),
                        "nonce",
                        "n-1",
                        "aud",
                        connect.app.id()));
        assertThat(expect(200, tokens.request().post("/oauth/userinfo")).getMap(""))
                .isEqualTo(Map.of(
                        "sub",
                        USER.id(),
                        "did",
                        USER.did(),
                        "handle",
                        USER.handle(),
                        "preferred_username",
                        USER.handle()));
    }

    @Test
    void theHandleNeedsProfileAndTheUserNeedsOpenid() {
        connect.tokens(USER);
        Tokens bare = connect.with("scope", "openid").tokens(USER);
        Tokens plain = connect.with("scope", "post.write").tokens(USER);

        assertThat(claimsOf(bare.id()).getMap("")).doesNotContainKeys("handle", "preferred_username");
        assertThat(expect(200, bare.request().get("/oauth/userinfo")).getMap(""))
                .containsOnlyKeys("sub", "did");
        assertThat(plain.id()).isNull();
        assertError(403, "insufficient_scope", plain.request().get("/oauth/userinfo"));
    }

    @ParameterizedTest
    @CsvSource({
        "grant_type, , invalid_request",
        "grant_type, implicit, unsupported_grant_type",
        "code, , invalid_request",
        "code, osa_0, invalid_grant",
        "redirect_uri, , invalid_request",
        "redirect_uri, https://app.example.com/other, invalid_grant",
        "code_verifier, , invalid_request",
        "code_verifier, short, invalid_grant",
        "code_verifier, 0123456789012345678901234567890123456789012, invalid_grant",
        "client_id, another, invalid_request",
        "client_secret, twice, invalid_request"
    })
    void aWrongRequestIsRefusedAndLeavesTheCodeToItsOwner(String name, String value, String error) {
        String code = connect.code(USER);
        Map<String, String> form = connect.redemption(code);
        form.compute(name, (same, old) -> value);

        assertError(400, error, connect.asClient().formParams(form).post("/oauth/token"));
        expect(200, connect.redeem(code));
    }

    @Test
    void aCodeAndARefreshTokenAreForTheirClientAlone() {
        String refresh = connect.tokens(USER).refresh();
        App other = registerApp();

        for (Map<String, String> form : List.of(
                connect.redemption(connect.code(USER)),
                Map.of("grant_type", "refresh_token", "refresh_token", refresh))) {
            Response wrongKey = Connect.withSecret(connect.app.id(), other.key())
                    .formParams(form)
                    .post("/oauth/token");
            assertError(401, "invalid_client", wrongKey);
            assertThat(wrongKey.header("WWW-Authenticate")).startsWith("Basic ");
            assertError(
                    401,
                    "invalid_client",
                    Connect.form()
                            .formParam("client_id", connect.app.id())
                            .formParams(form)
                            .post("/oauth/token"));
            assertError(
                    400,
                    "invalid_grant",
                    Connect.withSecret(other.id(), other.key()).formParams(form).post("/oauth/token"));
            assertError(
                    400,
                    "invalid_request",
                    connect.asClient()
                            .formParams(form)
                            .formParam("grant_type", "x")
                            .post("/oauth/token"));
            expect(200, connect.asClient().formParams(form).post("/oauth/token"));
        }
    }

    @Test
    void aCodeIsGoodForAMinuteAndARefreshTokenFor90Days() {
        String refresh = connect.tokens(USER).refresh();
        String code = connect.code(USER);

        connect.age("61 seconds");
        assertError(400, "invalid_grant", connect.redeem(code));
        connect.age("89 days");
        String next = Tokens.in(connect.refresh(refresh)).refresh();
        connect.age("90 days");
        assertError(400, "invalid_grant", connect.refresh(next));
    }

    @Test
    void aCodeThatIsUsedTwiceEndsWhatItGaveAndNothingElse() {
        Tokens other = connect.tokens(USER);
        String code = connect.code(USER);
        Tokens first = Tokens.in(connect.redeem(code));
        Tokens later = Tokens.in(connect.refresh(first.refresh()));
        assertThat(List.of(first.status(), later.status())).containsOnly(200);

        assertError(400, "invalid_grant", connect.redeem(code));

        assertThat(List.of(first.status(), later.status())).containsOnly(401);
        assertError(400, "invalid_grant", connect.refresh(later.refresh()));
        assertThat(other.status()).isEqualTo(200);
    }

    @Test
    void ofManyUsesOfACodeAtOnceOnAllReplicasOneSucceeds() {
        Map<String, String> form = connect.redemption(connect.code(USER));

        assertThat(AtOnce.call(
                        10,
                        turn -> atReplica(turn)
                                .formParams(form)
                                .post("/oauth/token")
                                .statusCode()))
                .containsOnly(200, 400)
                .containsOnlyOnce(200);
    }

    @Test
    void refreshesAtOnceOrAfterALostAnswerGetTheSameSuccessor() {
        Tokens first = connect.with("nonce", "n-1").tokens(USER);

        List<Tokens> answers = AtOnce.call(6, turn -> Tokens.in(Connect.refresh(atReplica(turn), first.refresh())));

        assertThat(answers.stream().map(Tokens::refresh).distinct())
                .singleElement()
                .isNotEqualTo(first.refresh());
        assertThat(answers).map(Tokens::status).containsOnly(200);
        assertThat(claimsOf(answers.get(0).id()).getMap(""))
                .containsEntry("sub", USER.id())
                .containsEntry("auth_time", claimsOf(first.id()).get("auth_time"))
                .doesNotContainKey("nonce");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anOldRefreshTokenEndsThemAllOnceItsGraceIsOverOrItsSuccessorWasUsed(boolean byTime) {
        Tokens first = connect.tokens(USER);
        Tokens newest = Tokens.in(connect.refresh(first.refresh()));
        if (byTime) {
            connect.age("31 seconds");
        } else {
            newest = Tokens.in(connect.refresh(newest.refresh()));
        }
        assertThat(newest.status()).isEqualTo(200);

        assertError(400, "invalid_grant", connect.refresh(first.refresh()));

        assertThat(newest.status()).isEqualTo(401);
        assertError(400, "invalid_grant", connect.refresh(newest.refresh()));
    }

    @Test
    void aRefreshCanAskForLessAndNeverForMore() {
        String refresh = connect.tokens(USER).refresh();

        assertError(
                400, "invalid_scope", Connect.refresh(connect.asClient().formParam("scope", "graph.write"), refresh));
        assertError(400, "invalid_grant", connect.refresh(refresh.substring(0, refresh.length() - 8) + "00000000"));
        Tokens narrow = Tokens.in(Connect.refresh(connect.asClient().formParam("scope", "post.read"), refresh));

        assertThat(narrow.scope()).isEqualTo("resources.read post.read");
        assertThat(Tokens.in(connect.refresh(narrow.refresh())).scope()).contains("post.write");
    }

    @Test
    void aNarrowKeyGetsNoMoreThanItHoldsAndARotationKeepsUsersConnected() {
        String narrow = expect(
                        201,
                        asOperator()
                                .body(Map.of("name", "Sign-in", "scopes", List.of("openid"), "capabilities", List.of()))
                                .post("/api/v1/apps/{id}/keys", connect.app.id()))
                .getString("apiKey");
        Tokens few = Tokens.in(Connect.withSecret(connect.app.id(), narrow)
                .formParams(connect.redemption(connect.code(USER)))
                .post("/oauth/token"));
        assertThat(few.scope()).isEqualTo("openid");
        assertThat(few.refresh()).isNull();

        Map<String, String> beyondTheKey = connect.with("scope", "post.write").redemption(connect.code(USER));
        assertError(
                400,
                "unauthorized_client",
                Connect.withSecret(connect.app.id(), narrow)
                        .formParams(beyondTheKey)
                        .post("/oauth/token"));

        Tokens all = connect.with("scope", Connect.USUAL_SCOPE).tokens(USER);
        String successor = expect(200, Keys.rotate(connect.app, connect.app.key(), Map.of()))
                .getString("apiKey");
        assertThat(all.status()).isEqualTo(401);
        assertThat(Tokens.in(Connect.refresh(Connect.withSecret(connect.app.id(), successor), all.refresh()))
                        .status())
                .isEqualTo(200);
    }

    @Test
    void eachStepIsLoggedUnderAHashOfItsState() throws NoSuchAlgorithmException {
        expect(200, connect.refresh(connect.tokens(USER).refresh()));
        String state = connect.parameters.get("state");
        String hash = HexFormat.of()
                .formatHex(MessageDigest.getInstance("SHA-256").digest(state.getBytes(UTF_8)))
                .substring(0, 16);

        await().untilAsserted(() -> assertThat(logs().filter(line -> line.contains(hash))
                        .map(line -> line.replaceFirst(".*flow=oauth step=(\\w+) outcome=(\\w+).*", "$1 $2")))
                .containsExactlyInAnyOrder(
                        "authorize consent_needed", "consent code_issued", "token success", "refresh success"));
        assertThat(logs()).noneMatch(line -> line.contains(state));
        assertThat(logs().filter(line -> line.contains("flow=atproto") && line.contains("outcome=success"))
                        .collect(Collectors.groupingBy(
                                line -> line.replaceFirst(".*stateHash=(\\w+).*", "$1"),
                                Collectors.mapping(
                                        line -> line.replaceFirst(".* step=(\\w+).*", "$1"), Collectors.toList())))
                        .values())
                .contains(List.of("start", "token", "session", "callback"));
    }

    private static Stream<String> logs() {
        return Stream.of("auth-gateway-1", "token-service-1", "token-service-2")
                .map(Stack.shared()::log)
                .flatMap(String::lines);
    }

    private RequestSpecification atReplica(int turn) {
        List<String> replicas = Stack.shared().gatewayUrls();
        return connect.asClient().baseUri(replicas.get(turn % replicas.size()));
    }
}
