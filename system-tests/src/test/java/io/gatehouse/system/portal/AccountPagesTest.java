package io.gatehouse.system.portal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AccountPagesTest {
    @Test
    void aRequestIsDeniedAndIsNoOneElsesToSee() {
        Partner partner = Partner.withApp(SignedInUser.newcomer(), "Seed bank");
        SignedInUser asked = SignedInUser.newcomer();
        String consent = Partner.askConsent(partner.app(), asked.did());
        Api.asOperator()
                .body(Map.of("reviewed", true))
                .patch("/api/v1/admin/apps/" + partner.app().id())
                .then()
                .statusCode(200);

        try (Tab owner = partner.tab();
                Tab user = new Tab(asked.cookies())) {
            owner.open(consent)
                    .sees("was made to another account. You are signed in as "
                            + partner.user().handle());
            user.open("/portal/connected")
                    .follow("See the request")
                    .sees("has checked this app")
                    .press("Deny")
                    .sees("This request was denied.");
        }
        partner.user()
                .request()
                .get(partner.api() + "/consent-requests")
                .then()
                .body("consentRequests.status", contains("rejected"));
    }

    @Test
    void anotherDeviceIsSignedOutByKeyboardAtPhoneWidth() {
        SignedInUser here = SignedInUser.alice();
        SignedInUser there = SignedInUser.alice();
        try (Tab tab = new Tab(here.cookies())) {
            tab.page.setViewportSize(375, 700);
            tab.open("/").press("Menu");
            assertThat(tab.link("Status").getAttribute("href")).isEqualTo("/status");
            assertThat(tab.link("API reference").getAttribute("href")).isEqualTo("/docs");
            tab.follow("Devices").sees("This device");
            assertThat(tab.page.evaluate("document.documentElement.scrollWidth"))
                    .isEqualTo(375);

            // Past the skip link, the logo, the menu and "Sign out everywhere", to the newest session.
            IntStream.range(0, 5).forEach(stop -> tab.page.keyboard().press("Tab"));
            tab.page.keyboard().press("Enter");
            tab.sees("That device is signed out.");
        }
        there.request().get("/users/me").then().statusCode(401);
        here.request().get("/users/me").then().statusCode(200);
    }
}
