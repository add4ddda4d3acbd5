package io.gatehouse.system.signin;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;

import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Handles on their owners' own domains, with a name server and an HTTPS server on loopback. */
class HandleResolutionTest {
    private static final String WELL_KNOWN = "/.well-known/atproto-did";
    private static final Map<String, Reply> PAGES = new ConcurrentHashMap<>();

    @AutoClose
    private static NameServer dns;

    @AutoClose
    private static Receiver web;

    @AutoClose
    private static TlsFront https;

    @AutoClose
    private static ExtraService gateway;

    @AutoClose
    private final MockServer server = new MockServer();

    private final Browser browser = new Browser(gateway.url());

    @BeforeAll
    static void deploy(@TempDir Path folder) throws IOException, GeneralSecurityException {
        dns = new NameServer();
        web = new Receiver()
                .replying(request -> PAGES.getOrDefault(
                        request.header("Host").replaceFirst(":.*", "")
                                + request.uri().getPath(),
                        Reply.status(404)));
        https = new TlsFront(
                folder, "web.test", "moved.test", "both.test", "loop.test", "empty.test", "plain.test", "ported.test");
        https.forwardTo(web.port());
        Map<String, String> settings = new HashMap<>(https.trust());
        settings.put("GATEHOUSE_ATPROTO_DNS_SERVERS", dns.address());
        settings.put("GATEHOUSE_ATPROTO_HANDLE_HTTPS_PORT", String.valueOf(https.port()));
        settings.put("GATEHOUSE_ATPROTO_SCOPE", "atproto include:community.opensocial.authBasic");
        settings.put("GATEHOUSE_ATPROTO_GENERIC_SCOPE", "never");
        gateway = Stack.shared().start("auth-gateway", settings);
    }

    @Test
    void aTxtRecordNamesTheAccountAndIsCached() {
        dns.texts.put("_atproto.txt.test", List.of("v=spf1 -all", "did=" + server.did(), "did=not-a-did"));
        assertSignsInAs("txt.test");

        dns.asked.clear();
        int fetched = server.requestsTo(MockServer.DID_DOCUMENT).size();
        browser.start("txt.test");
        assertThat(dns.asked).doesNotContain("_atproto.txt.test");
        assertThat(server.requestsTo(MockServer.DID_DOCUMENT)).hasSize(fetched);
    }

    @Test
    void aWebServerNamesTheAccount() {
        serve("web.test", Reply.of(203, " " + server.did() + "\r\n"));

        assertSignsInAs("web.test");
    }

    @Test
    void aFewRedirectsAreFollowed() {
        serve("moved.test", Reply.status(301).withHeader("Location", "/did.txt"));
        PAGES.put("moved.test/did.txt", Reply.of(200, server.did()));
        serve("loop.test", Reply.status(302).withHeader("Location", WELL_KNOWN));

        assertSignsInAs("moved.test");
        assertRefused(browser.login("loop.test"), 400, "handle_not_found", "loop.test");
    }

    @Test
    void aRedirectAwayFromTlsOrItsPortIsNotFollowed() {
        server.answer(WELL_KNOWN, Reply.of(200, server.did()));
        serve("plain.test", Reply.status(302).withHeader("Location", server.url() + WELL_KNOWN));
        serve(
                "ported.test",
                Reply.status(302).withHeader("Location", "https://ported.test:" + web.port() + WELL_KNOWN));

        assertRefused(browser.login("plain.test"), 400, "handle_not_found", "web server names none");
        assertRefused(browser.login("ported.test"), 400, "handle_not_found", "web server names none");
        assertThat(server.requestsTo(WELL_KNOWN)).isEmpty();
    }

    @Test
    void dnsHasTheLastWord() {
        serve("both.test", Reply.of(200, "did:web:other.test"));
        dns.texts.put("_atproto.both.test", List.of("did=" + server.did()));

        assertSignsInAs("both.test");
    }

    @Test
    void aHandleThatTheDidDoesNotClaimIsRefusedUntilItDoes() {
        dns.texts.put("_atproto.impostor.test", List.of("did=" + server.did()));
        server.alsoKnownAs = List.of("at://real.test", "at://impostor.test");

        assertRefused(browser.login("impostor.test"), 400, "handle_not_claimed", "does not claim it");
        assertThat(server.issuer.pushed).isEmpty();

        assertSignsInAs("impostor.test");
    }

    @Test
    void eachWayToFailIsNamed() {
        dns.texts.put("_atproto.two.test", List.of("did=" + server.did(), "did=did:web:other.test"));
        serve("empty.test", Reply.of(404, server.did()));
        serve("uncertified.test", Reply.of(200, server.did()));
        dns.failing.add("_atproto.down.test");

        assertRefused(browser.login("two.test"), 400, "handle_ambiguous", "more than one DID");
        assertRefused(browser.login("empty.test"), 400, "handle_not_found", "web server names none");
        assertRefused(browser.login("uncertified.test"), 400, "handle_not_found", "certificate");
        assertRefused(browser.login("down.test"), 503, "unavailable", "DNS");
    }

    @Test
    void theAuthBasicPermissionSetLetsAMembershipBeWritten() {
        PdsAccount account = PdsAccount.create();
        TeamService service = new TeamService();
        String page = browser.start(account.did());
        assertThat(page).contains("authBasic").doesNotContain("generic", "membership");
        browser.visit(account.approve(page)).then().statusCode(302);

        service.join(TeamService.tokenFor(browser), account.did()).then().statusCode(200);
    }

    private void assertSignsInAs(String handle) {
        server.alsoKnownAs = List.of("at://" + handle);
        browser.signIn(handle, server)
                .me()
                .then()
                .body("handle", equalTo(handle))
                .body("did", equalTo(server.did()));
    }

    private static void serve(String handle, Reply reply) {
        dns.hosts.add(handle);
        PAGES.put(handle + WELL_KNOWN, reply);
    }
}
