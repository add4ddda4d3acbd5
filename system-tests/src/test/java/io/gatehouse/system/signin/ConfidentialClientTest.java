package io.gatehouse.system.signin;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;

import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The production client against a reference PDS, which fetches our metadata and keys over TLS. The two gateways are
 * a deployment before and after a new key went in front.
 */
class ConfidentialClientTest {
    private static final String HOST = "gateway.test.internal";

    private static String oldKey;
    private static String newKey;
    private static String publicUrl;

    @AutoClose
    private static TlsFront ingress;

    @AutoClose
    private static BriefPds pds;

    @AutoClose
    private static ExtraService before;

    @AutoClose
    private static ExtraService after;

    @BeforeAll
    static void deploy(@TempDir Path folder) throws IOException, GeneralSecurityException {
        oldKey = ProductionGatewayTest.newSecrets().get("GATEHOUSE_ATPROTO_CLIENT_KEYS");
        newKey = ProductionGatewayTest.newSecrets().get("GATEHOUSE_ATPROTO_CLIENT_KEYS");
        ingress = new TlsFront(folder, HOST);
        publicUrl = "https://" + HOST + ":" + ingress.port();
        before = gateway(oldKey);
        after = gateway(newKey + "," + oldKey);
        pds = new BriefPds(folder, ingress.trust());
        before.awaitReady();
        ingress.forwardTo(URI.create(after.awaitReady().url()).getPort());
    }

    @Test
    void signsInRefreshesAndSignsOutWithItsNewestKey() throws IOException {
        PdsAccount account = pds.newAccount();
        Browser browser = new Browser(after.url());

        Response callback = browser.attempt(account.did(), account);
        assertThat(callback.statusCode()).as(callback.asString()).isEqualTo(302);
        assertThat(callback.detailedCookie("sid").isSecured()).isTrue();
        pds.awaitExpiry(account);
        browser.me().then().statusCode(200).body("did", equalTo(account.did()));
        browser.request().post("/logout").then().statusCode(200);

        assertThat(pds.issuedTo(account)).extracting(BriefPds.Issued::refresh).containsExactly(false, true);
        assertThat(pds.issuedTo(account)).allSatisfy(token -> {
            assertThat(token.clientId()).isEqualTo(publicUrl + "/oauth-client-metadata.json");
            assertThat(token.method()).isEqualTo("private_key_jwt");
            assertThat(token.kid()).isEqualTo(idOf(newKey));
        });
        assertThat(after.log()).doesNotContain("may not have been revoked");
    }

    @Test
    void aSessionKeepsItsOwnKeyThroughARotation() throws IOException {
        PdsAccount account = pds.newAccount();
        Browser browser = new Browser(before.url()).signIn(account);
        pds.awaitExpiry(account);

        browser.at(after.url()).me().then().statusCode(200);

        assertThat(pds.issuedTo(account)).extracting(BriefPds.Issued::kid).containsExactly(idOf(oldKey), idOf(oldKey));
    }

    @Test
    void aSessionEndsWhereItsKeyIsGone() throws IOException {
        PdsAccount account = pds.newAccount();
        Browser browser = new Browser(after.url()).signIn(account);
        pds.awaitExpiry(account);

        assertRefused(browser.at(before.url()).me(), 401, "session_ended", "Sign in again");
    }

    @Test
    void theForumPathsAreAClientOfTheirOwn() throws IOException {
        PdsAccount account = pds.newAccount();
        Browser browser = new Browser(after.url());

        String page = browser.request()
                .queryParam("handle", account.did())
                .get("/api/auth/login")
                .header("Location");
        assertThat(browser.cookies().keySet()).singleElement().asString().startsWith("__Host-");
        browser.visit(account.approve(page)).then().statusCode(302);

        assertThat(pds.issuedTo(account).get(0).clientId()).isEqualTo(publicUrl + "/.well-known/oauth-client-metadata");
    }

    private static ExtraService gateway(String keys) {
        return ExtraService.launch(
                Stack.shared(),
                "auth-gateway",
                Map.of("GATEHOUSE_PUBLIC_URL", publicUrl, "GATEHOUSE_ATPROTO_CLIENT_KEYS", keys));
    }

    private static String idOf(String key) {
        return key.substring(0, key.indexOf(':'));
    }
}
