package io.gatehouse.system.signin;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import io.gatehouse.system.portal.Chromium;
import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import org.junit.jupiter.api.Test;

class ChromiumSignInTest {
    @Test
    void aUserSignsInOnThePagesOfTheirPdsAndOutAgain() {
        String gateway = Stack.shared().url();
        BrowserContext profile = Chromium.newProfile();
        try {
            Page page = profile.newPage();

            page.navigate(gateway + "/api/auth/login?handle=@Bob.test&returnTo=/users/me");
            page.locator("input[type=password]").fill("bob-pass");
            page.keyboard().press("Enter");
            page.getByRole(AriaRole.BUTTON, new Page.GetByRoleOptions().setName("Authorize"))
                    .click();
            page.waitForURL(gateway + "/users/me");

            assertThat(JsonPath.from(page.locator("pre").innerText()).getString("handle"))
                    .isEqualTo("bob.test");
            assertThat(page.evaluate("document.cookie").toString()).matches("csrf-token=\\w+");

            page.navigate(gateway + "/api/auth/logout?redirect=/api/auth/session");
            assertThat(page.locator("pre").innerText()).isEqualTo("{\"authenticated\":false}");
            assertThat(page.context().cookies(gateway)).isEmpty();
        } finally {
            Chromium.close(profile);
        }
    }
}
