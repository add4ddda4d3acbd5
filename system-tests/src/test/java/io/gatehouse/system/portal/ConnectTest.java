package io.gatehouse.system.portal;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.OAuth2Error;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.token.AccessToken;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.AuthenticationResponseParser;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.UserInfoRequest;
import com.nimbusds.openid.connect.sdk.UserInfoResponse;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.oauth.Connect;
import io.gatehouse.system.signin.PdsAccount;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stock clients and our own connect a user in a real browser, who signs in at the real PDS. */
class ConnectTest {
    private final App app = Api.registerApp(Map.of("name", "Seed bank", "redirectUris", List.of(PartnerSite.CALLBACK)));
    private final PdsAccount account = PdsAccount.create();

    @Test
    void openidClientForNode() throws IOException {
        try (var site = new PartnerSite("test/openid-client-app.mjs", app);
                Tab tab = new Tab()) {
            signIn(tab.open(site.url + "/connect"))
                    .press("Allow")
                    .sees("Connected " + account.handle() + " " + account.did());
            tab.expect("body").not().containsText("email");
            tab.open(site.url + "/write").sees("Wrote 201");
            tab.open(site.url + "/refresh").sees("Refreshed " + account.did());
            tab.open(site.url + "/write").sees("Wrote 201");
            tab.open(site.url + "/connect").sees("Connected ");

            withdraw(tab);
            tab.open(site.url + "/write").sees("Refused invalid_token");
            tab.open(site.url + "/refresh").sees("Refused invalid_grant");
            tab.open(site.url + "/connect").press("Deny").sees("Refused access_denied");
        }
    }

    @Test
    void nimbusForJava() throws Exception {
        var server = OIDCProviderMetadata.resolve(new Issuer(Stack.shared().url()));
        var client = new ClientID(app.id());
        var verifier = new CodeVerifier();
        try (var site = new Receiver();
                Tab tab = new Tab()) {
            URI callback = URI.create("http://127.0.0.1:" + site.port() + "/callback");
            var request = new AuthenticationRequest.Builder(
                            ResponseType.CODE, Scope.parse(Connect.USUAL_SCOPE), client, callback)
                    .endpointURI(server.getAuthorizationEndpointURI())
                    .state(new State())
                    .nonce(new Nonce())
                    .codeChallenge(verifier, CodeChallengeMethod.S256)
                    .build();
            signIn(tab.open(request.toURI().toString())).press("Allow");
            var back = AuthenticationResponseParser.parse(
                            callback.resolve(site.awaitFirst().uri()))
                    .toSuccessResponse();
            assertThat(back.getState()).isEqualTo(request.getState());
            assertThat(back.getIssuer()).isEqualTo(server.getIssuer());

            OIDCTokens first =
                    tokensIn(trade(1, new AuthorizationCodeGrant(back.getAuthorizationCode(), callback, verifier)));
            var user = new IDTokenValidator(
                            server.getIssuer(),
                            client,
                            JWSAlgorithm.RS256,
                            server.getJWKSetURI().toURL())
                    .validate(first.getIDToken(), request.getNonce());
            var info = UserInfoResponse.parse(
                            new UserInfoRequest(server.getUserInfoEndpointURI(), first.getAccessToken())
                                    .toHTTPRequest()
                                    .send())
                    .toSuccessResponse()
                    .getUserInfo();
            assertThat(info.getSubject()).isEqualTo(user.getSubject());
            assertThat(info.getPreferredUsername()).isEqualTo(account.handle());
            assertThat(writesWith(first.getAccessToken())).containsExactly(201, 201);

            OIDCTokens next = tokensIn(trade(0, new RefreshTokenGrant(first.getRefreshToken())));
            assertThat(writesWith(next.getAccessToken())).containsExactly(201, 201);

            withdraw(tab);
            assertThat(writesWith(next.getAccessToken())).containsExactly(401, 401);
            assertThat(trade(1, new RefreshTokenGrant(next.getRefreshToken()))
                            .toErrorResponse()
                            .getErrorObject())
                    .isEqualTo(OAuth2Error.INVALID_GRANT);
        }
    }

    @Test
    void theExampleApp() throws IOException {
        assertThat(Files.readAllLines(LocalStack.checkout().resolve("clients/typescript/examples/connect.mjs")))
                .hasSizeLessThan(100);
        try (var site = new PartnerSite("examples/connect.mjs", app);
                Tab tab = new Tab()) {
            tab.open(site.url + "/callback?code=planted&state=planted")
                    .sees("This browser did not begin this connection.");

            // A no at the user's own server goes back to the app too.
            enterPassword(tab.follow("Connect")).press("Deny access").sees("The user has denied the request.");
            tab.page.context().clearCookies();

            signIn(tab.follow("Connect")).press("Allow").sees("Connected as " + account.handle());
            tab.press("Set my bio").sees("Saved.");
            withdraw(tab);
            tab.open(site.url).press("Set my bio").sees("The user has withdrawn this access");
        }
    }

    @ParameterizedTest
    @CsvSource({"Allow, approved", "Deny, rejected"})
    void aConsentRequestBringsTheUserBack(String button, String status) {
        SignedInUser user = SignedInUser.newcomer();
        try (var site = new Receiver();
                Tab tab = new Tab(user.cookies())) {
            refused(400, "invalid_request", ask(user, "https://elsewhere.example.com/callback"));
            JsonPath asked = expect(201, ask(user, "http://127.0.0.1:" + site.port() + "/callback"));

            // It asks for all that a usual app has.
            tab.open(asked.getString("consentUrl"))
                    .sees("Act as you: profile, intents")
                    .sees("giving a community away");
            assertThat(tab.page
                            .locator(".stakes summary, .stakes li")
                            .filter(new Locator.FilterOptions().setVisible(true))
                            .count())
                    .isLessThan(10);
            tab.press(button);

            assertThat(site.awaitFirst().uri().getQuery().split("&"))
                    .contains(
                            "consent_request_id=" + asked.getString("consentRequest.requestId"),
                            "status=" + status,
                            "state=s-1");
        }
    }

    @Test
    void anOwnerSetsItUpAndSeesWhoHasConnected() {
        Partner partner = Partner.withApp(SignedInUser.newcomer(), "Seed bank");
        SignedInUser user = SignedInUser.newcomer();
        Consents.grant(partner.app(), user, "post.write");

        try (Tab tab = partner.tab()) {
            tab.open("/portal/apps/" + partner.app().id()).follow("Grants").sees(user.did());
            tab.follow("Settings")
                    .fill("Redirect URIs", "http://seeds.example.com/back")
                    .press("Apply")
                    .sees("only loopback may");
            tab.fill("Redirect URIs", Connect.CALLBACK + "\n\n com.example.seeds:/back ")
                    .tick("true")
                    .press("Apply")
                    .sees("Your changes are saved.");
        }
        assertThat(expect(200, partner.user().request().get(partner.api())).getMap("app"))
                .containsEntry("publicClient", true)
                .containsEntry("redirectUris", List.of(Connect.CALLBACK, "com.example.seeds:/back"));
    }

    private Response ask(SignedInUser user, String redirectUri) {
        return Api.withKey(app.key())
                .body(Map.of(
                        "scope",
                        "resources.write",
                        "subjectId",
                        user.did(),
                        "redirectUri",
                        redirectUri,
                        "state",
                        "s-1"))
                .post("/api/v1/apps/{id}/consent-requests", app.id());
    }

    private Tab enterPassword(Tab tab) {
        tab.sees("To go on to Seed bank").fill("Handle", account.handle()).press("Continue");
        tab.page.locator("input[type=password]").fill(account.password());
        tab.page.keyboard().press("Enter");
        return tab;
    }

    private Tab signIn(Tab tab) {
        return enterPassword(tab)
                .press("Authorize")
                .sees("This app asks to")
                .sees("Act as you")
                .sees("you go back to 127.0.0.1");
    }

    private static void withdraw(Tab tab) {
        tab.open("/portal/connected").expect("h3").hasText(new String[] {"Seed bank"});
        tab.press("Withdraw").confirm("Withdraw").sees("No app has access");
    }

    private TokenResponse trade(int replica, AuthorizationGrant grant) throws Exception {
        URI endpoint = URI.create(Stack.shared().gatewayUrls().get(replica) + "/oauth/token");
        var secret = new ClientSecretBasic(new ClientID(app.id()), new Secret(app.key()));
        return OIDCTokenResponseParser.parse(new TokenRequest.Builder(endpoint, secret, grant)
                .build()
                .toHTTPRequest()
                .send());
    }

    private static OIDCTokens tokensIn(TokenResponse answer) {
        return ((OIDCTokenResponse) answer.toSuccessResponse()).getOIDCTokens();
    }

    private static List<Integer> writesWith(AccessToken token) {
        return Stack.shared().gatewayUrls().stream()
                .map(url -> Api.anonymous()
                        .baseUri(url)
                        .header("Authorization", token.toAuthorizationHeader())
                        .body(Map.of("text", "Hi"))
                        .post("/api/v1/social/posts")
                        .statusCode())
                .toList();
    }
}
