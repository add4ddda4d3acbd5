package io.gatehouse.system.signin;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;

import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the reference PDS will not do. */
class MisbehavingServerTest {
    @AutoClose
    private final MockServer server = new MockServer();

    @AutoClose
    private final MockServer other = new MockServer();

    private final Browser browser = new Browser();

    @Test
    void aDidWebSignsIn() {
        browser.signIn(server).me().then().body("did", equalTo(server.did())).body("handle", equalTo("handle.invalid"));

        assertThat(server.issuer.pushed)
                .singleElement()
                .satisfies(form -> assertThat(form)
                        .containsEntry("scope", "atproto repo:community.opensocial.membership")
                        .containsEntry("login_hint", server.did()));
        assertThat(server.requestsTo("/token")).as("the nonce is remembered").hasSize(1);
    }

    @Test
    void theIssuerMayBeAnotherHostThanThePds() {
        server.trusted = other;
        other.answer(MockServer.RESOURCE_METADATA, Reply.status(404));

        for (String input : List.of(server.did(), server.url(), other.url())) {
            new Browser().signIn(input, server).me().then().body("did", equalTo(server.did()));
        }
        assertThat(server.issuer.pushed).isEmpty();
    }

    @Test
    void anIssuerThatDisownsThePdsIsRefused() {
        Map<String, Object> metadata = new HashMap<>(server.issuer.metadata());
        metadata.put("protected_resources", List.of(other.url()));
        server.answer(MockServer.SERVER_METADATA, MockServer.json(200, metadata));

        assertRefused(browser.login(server.did()), 400, "invalid_server_metadata", "protected_resources");
    }

    @ParameterizedTest
    @CsvSource({"&iss=https%3A%2F%2Fgarden.test, garden.test", "'', missing", "&iss=x&error=access_denied, iss"})
    void aWrongIssIsRefusedBeforeTheCodeIsUsed(String iss, String cause) {
        String callback = server.approve(browser.start(server.did())).replaceFirst("&iss=.*", iss);

        assertRefused(browser.visit(callback), 400, "issuer_mismatch", cause);
        assertThat(server.requestsTo("/token")).isEmpty();
    }

    @Test
    void aSubjectThatBelongsToAnotherIssuerIsRefusedAndItsTokensRevoked() {
        PdsAccount victim = PdsAccount.named("alice");
        server.issuer.tokenFields = Map.of("sub", victim.did());

        assertRefused(browser.attempt(server.url(), server), 400, "subject_of_another_issuer", victim.pds());
        assertThat(server.issuer.revoked).hasSize(1);
    }

    @Test
    void aSubjectOtherThanTheOneAskedForIsRefused() {
        other.trusted = server;
        server.issuer.tokenFields = Map.of("sub", other.did());

        assertRefused(browser.attempt(server.did(), server), 400, "subject_mismatch", other.did());
    }

    @ParameterizedTest
    @CsvSource({
        "scope, transition:generic, scope_not_granted, atproto scope",
        "scope, '', scope_not_granted, atproto scope",
        "sub, alice.test, subject_mismatch, no DID",
        "token_type, Bearer, invalid_token_response, DPoP",
        "access_token, two words, invalid_token_response, no usable token"
    })
    void aFaultyTokenResponseIsRefused(String field, String value, String code, String cause) {
        server.issuer.tokenFields = Map.of(field, value);

        assertRefused(browser.attempt(server.did(), server), 400, code, cause);
    }

    @Test
    void aStateServesOnceEvenForCallbacksAtTheSameTime() {
        String callback = server.approve(browser.start(server.did()));
        List<Browser> copies = Stream.generate(browser::copy).limit(6).toList();

        List<Response> answers = AtOnce.call(
                6,
                n -> copies.get(n).at(Stack.shared().gatewayUrls().get(n % 2)).visit(callback));

        assertThat(answers.stream().filter(answer -> answer.statusCode() != 302))
                .hasSize(5)
                .allSatisfy(replay -> assertRefused(replay, 400, "invalid_state", "already used"));
        assertThat(server.issuer.redemptions).hasValue(1);
        assertRefused(browser.visit("/oauth/callback?code=x"), 400, "invalid_state", "unknown");
    }

    @Test
    void aCallbackInAnotherBrowserIsRefusedAndSpoilsNothing() {
        String callback = server.approve(browser.start(server.did()));
        Browser guesser = browser.copy();
        guesser.cookies().replaceAll((name, value) -> "0".repeat(value.length()));

        assertRefused(new Browser().visit(callback), 400, "wrong_browser", "another browser");
        assertRefused(guesser.visit(callback), 400, "wrong_browser", "another browser");
        browser.visit(callback).then().statusCode(302);
    }

    @Test
    void aHandleThatPointsElsewhereIsNotShown() {
        server.alsoKnownAs = List.of("at://alice.test");

        browser.signIn(server).me().then().body("handle", equalTo("handle.invalid"));
    }

    @Test
    void theGenericScopeIsAskedOnlyOfAServerThatRefusesGranularOnes() {
        server.issuer.knowsGranularScopes = false;

        browser.signIn(server);

        assertThat(server.issuer.pushed)
                .extracting(form -> form.get("scope"))
                .containsExactly("atproto repo:community.opensocial.membership", "atproto transition:generic");
    }

    @Test
    void anAnswerWithoutANonceIsRefused() {
        server.overrides.put("/token", server.issuer::withoutNonce);

        assertRefused(browser.attempt(server.did(), server), 400, "missing_dpop_nonce", "DPoP-Nonce");
    }

    @Test
    void aServerThatNeverAcceptsItsOwnNonceIsTriedTwice() {
        server.answer(
                "/par", MockServer.json(400, Map.of("error", "use_dpop_nonce")).withHeader("dpop-nonce", "n"));

        assertRefused(browser.login(server.did()), 400, "server_refused", "use_dpop_nonce");
        assertThat(server.requestsTo("/par")).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {MockServer.DID_DOCUMENT, MockServer.RESOURCE_METADATA, MockServer.SERVER_METADATA})
    void anOversizedDocumentIsRefused(String path) {
        server.answer(path, MockServer.json(200, Map.of("padding", "x".repeat(600_000))));

        assertRefused(browser.login(server.did()), 400, "answer_too_large", "524288 bytes");
    }

    @Test
    void metadataMustComeAsJsonWithStatus200AndNoRedirect() {
        String elsewhere = other.url() + MockServer.SERVER_METADATA;
        server.answer(MockServer.SERVER_METADATA, Reply.status(302).withHeader("Location", elsewhere));
        assertRefused(browser.login(server.did()), 400, "invalid_server_metadata", "status 302");
        assertThat(other.requestsTo(MockServer.SERVER_METADATA)).isEmpty();

        server.answer(MockServer.SERVER_METADATA, MockServer.json(203, server.issuer.metadata()));
        assertRefused(browser.login(server.did()), 400, "invalid_server_metadata", "status 203");

        server.answer(MockServer.SERVER_METADATA, Reply.of(200, "{}").withHeader("Content-Type", "text/html"));
        assertRefused(browser.login(server.did()), 400, "invalid_server_metadata", "text/html");

        server.answer(MockServer.SERVER_METADATA, MockServer.json(200, other.issuer.metadata()));
        assertRefused(browser.login(server.did()), 400, "invalid_server_metadata", "as issuer");
    }
}
