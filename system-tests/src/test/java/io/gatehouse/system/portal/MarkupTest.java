package io.gatehouse.system.portal;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What strangers wrote is shown as they wrote it, and never becomes part of the page. */
class MarkupTest {
    private static final SignedInUser OWNER = SignedInUser.newcomer();
    private static final String NAME = "\"'></title></pre><u id=x>{app.name}</u><script>x()</script>";
    private static final String DATA = "</pre><u id=x>&amp;</u><img src=/x onerror=x()>";
    private static final String REPLY = "</pre><u id=x hx-get=/x hx-trigger=load>{#if}</u><style>*{color:red}</style>";

    @Test
    void aNameAPayloadAndAReplyThatHoldHtmlStayText() {
        Partner partner = Partner.withApp(OWNER, NAME);
        try (Tab tab = partner.tab();
                Receiver receiver = new Receiver().replying(Reply.of(200, REPLY))) {
            String webhook = partner.page() + "/webhooks/"
                    + Api.subscribe(partner.app(), receiver, "member.joined").id();
            Partner.publish(partner.app(), "{\"note\": \"" + DATA + "\"}");
            String consent = Partner.askConsent(partner.app(), partner.user().did());

            for (String page :
                    List.of("/portal/apps", partner.page(), partner.page() + "/audit", consent, "/portal/connected")) {
                assertText(tab.open(page), NAME);
            }
            tab.open(consent).press("Allow").follow("See your connected apps").press("Withdraw");
            assertText(tab, NAME + " loses this access");

            tab.open(partner.page() + "/settings").expect("input[name=name]").hasValue(NAME);
            assertThat(tab.page.title()).contains(NAME);

            tab.open(webhook + "/deliveries/" + receiver.awaitFirst().header("webhook-id"));
            assertText(tab, REPLY);
            assertText(tab, DATA);
        }
    }

    @Test
    void aRefusalThatQuotesItsInputStaysText() {
        Partner partner = Partner.withApp(OWNER, "Seed bank");
        try (Tab tab = partner.tab()) {
            tab.open(partner.page() + "/webhooks/new")
                    .fill("Endpoint URL", "http://127.0.0.1/hook")
                    .tick("*");
            tab.page.evaluate("name => document.querySelector('[value=\"*\"]').value = name", DATA);

            assertText(tab.press("Add"), DATA);
        }
    }

    @Test
    void theBrowserRunsNoInlineScriptAndFramesNoConsentPage() {
        Partner partner = Partner.withApp(OWNER, "Seed bank");
        String consent = Partner.askConsent(partner.app(), partner.user().did());
        Page page = partner.tab().open(consent).page;
        try (var profile = page.context();
                Receiver site = new Receiver()
                        .replying(Reply.of(200, "<iframe src='" + consent + "'></iframe>")
                                .withHeader("Content-Type", "text/html"))) {
            Object ran = page.evaluate("""
                    () => {
                      document.body.append(Object.assign(document.createElement('script'), {text: 'window.ran = true'}));
                      return 'ran' in window;
                    }""");
            assertThat(ran).isEqualTo(false);

            Page framing = profile.newPage();
            framing.navigate(site.url());
            assertThat(framing.mainFrame().childFrames())
                    .singleElement()
                    .satisfies(frame -> assertThat(frame.url()).startsWith("chrome-error:"));
        }
    }

    private static void assertText(Tab tab, String text) {
        tab.sees(text)
                .expect("#x, body img:not([src$='logo.svg']), body script, style")
                .hasCount(0);
    }
}
