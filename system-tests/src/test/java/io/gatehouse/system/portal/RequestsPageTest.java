package io.gatehouse.system.portal;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.gatehouse.system.usage.Counts;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The pages on which a partner sees what the app does. */
class RequestsPageTest {
    private static final SignedInUser OWNER = SignedInUser.newcomer();

    private final Partner partner = Partner.withApp(OWNER, "Seed bank");

    @Test
    void requestsAreChartedAndNarrowedToAKeyAndAPeriod() {
        try (Tab tab = partner.tab()) {
            assertAccessible(tab.open(partner.page()).follow("Requests").sees("No requests in this period"));

            Keys.Named staging = Keys.add(partner.app(), Map.of("name", "<u>Staging</u>", "scopes", List.of("openid")));
            expect(200, Keys.verify(partner.app().key()));
            expect(403, withKey(staging.key()).get("/api/v1/webhooks"));
            Database.sql(
                    "INSERT INTO token.request_counts VALUES (?, date_trunc('hour', now() - interval '3 days', 'UTC'), ?::uuid, 'failed', 1200)",
                    partner.app().id(),
                    staging.id());
            Counts.awaitTotal(partner.app(), new Counts(1, 1, 0, 0, 0));

            tab.follow("Requests").sees("1 succeeded").sees("1 denied").sees("0 failed");
            tab.expect(".chart g").hasCount(24);
            tab.expect(".chart rect[class]").hasCount(2);
            tab.follow("Week").sees("1,200 failed").unfold("Show the chart as a table");
            tab.expect("#by-time tbody tr:first-child td.number").hasText(new String[] {"0", "0", "0", "0", "1,200"});
            assertAccessible(tab);

            tab.follow("<u>Staging</u>").sees("Of one key.").sees("0 succeeded").sees("1,200 failed");
            tab.expect("#by-key tbody tr").hasCount(1);
            tab.follow("Show all keys").expect("#by-key tbody tr").hasCount(2);
            tab.open(partner.page() + "/requests?period=year").sees("period must be one of");
        }
        assertThat(SignedInUser.newcomer()
                        .request()
                        .get(partner.page() + "/requests")
                        .statusCode())
                .isEqualTo(404);
    }

    @Test
    void aRateLimitAndAServicesRefusalAreExplained() {
        try (Tab tab = partner.tab();
                Receiver upstream = new Receiver(Stack.shared().port(70))) {
            upstream.replying(Reply.of(403, "{\"code\": \"not_on_plan\"}"));
            expect(403, withKey(partner.app().key()).get("/api/v1/stats"));
            Keys.limit(partner.app(), 1, 60_000);
            await().until(() -> Partner.statusOf(partner.app().key()) == 429);

            await().pollInSameThread()
                    .untilAsserted(() -> assertThat(
                                    tab.open(partner.page()).page.content())
                            .contains("The app went over its rate limit.", "A service answered 403 not_on_plan."));

            tab.follow("What to do").sees("as long as Retry-After says").sees("GET /api/v1/stats");
            assertThat(tab.page.content()).doesNotContain("No call has been refused");
            assertAccessible(tab);
        }
    }

    @Test
    void aGrantIsListedWithItsUserAndWhenItWasWithdrawn() {
        try (Tab tab = partner.tab()) {
            tab.open(partner.page()).follow("Grants").sees("No user has connected this app");
            tab.open(Partner.askConsent(partner.app(), OWNER.did()))
                    .press("Allow")
                    .sees("See your connected apps");

            tab.open(partner.page() + "/grants")
                    .sees(OWNER.did())
                    .sees("User id " + OWNER.id())
                    .sees("post.write");
            tab.expect(".list .badge").hasText("Active");

            expect(
                    200,
                    OWNER.request().delete("/users/me/apps/{id}", partner.app().id()));
            tab.follow("Grants").sees("Withdrawn").expect(".list .badge").hasText("Revoked");
            assertAccessible(tab);
        }
    }

    /** On a desk in the light, and on a phone in the dark. */
    private static void assertAccessible(Tab tab) {
        assertAccessible(tab.page, 375, ColorScheme.DARK);
        assertAccessible(tab.page, 1280, ColorScheme.LIGHT);
    }

    private static void assertAccessible(Page page, int width, ColorScheme scheme) {
        page.setViewportSize(width, 800);
        page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(scheme));
        assertThat(Axe.violationsOn(page)).isEmpty();
        assertThat(page.evaluate("document.documentElement.scrollWidth <= innerWidth"))
                .isEqualTo(true);
    }
}
