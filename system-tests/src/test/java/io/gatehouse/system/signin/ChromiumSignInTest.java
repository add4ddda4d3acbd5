package io.gatehouse.system.signin;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.options.AriaRole;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ChromiumSignInTest {
    private static final String ONLY_THIS_MACHINE =
            "--host-resolver-rules=MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";

    @Test
    void aUserSignsInOnThePagesOfTheirPdsAndOutAgain() {
        String gateway = Stack.shared().url();
        var options = new BrowserType.LaunchOptions()
                .setExecutablePath(
                        Path.of(Shell.run("command -v chromium").output().strip()))
                .setArgs(List.of(ONLY_THIS_MACHINE, "--no-proxy-server"));
        try (Playwright playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")))) {
            Page page = playwright.chromium().launch(options).newPage();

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
        }
    }
}
