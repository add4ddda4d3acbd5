package io.gatehouse.system.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import io.gatehouse.system.portal.Axe;
import io.gatehouse.system.portal.Chromium;
import io.gatehouse.system.support.Stack;
import java.nio.file.Path;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;

class DocsPageTest {

    @Test
    void aReaderTriesAnOperationAndNothingComesFromAnotherHost() {
        var requested = new ArrayList<String>();
        var complaints = new ArrayList<String>();
        BrowserContext profile = Chromium.newProfile();
        try {
            Page page = profile.newPage();
            page.setDefaultTimeout(60_000);
            page.onRequest(request -> requested.add(request.url()));
            page.onPageError(complaints::add);

            page.navigate("/docs#/Apps/getCatalog");
            page.locator(".try-out__btn").click();
            page.locator(".execute").click();

            assertThat(page.locator(".live-responses-table").innerText()).contains("webhooks.manage");
        } finally {
            Chromium.close(profile);
        }
        assertThat(requested)
                .isNotEmpty()
                .allMatch(url -> url.startsWith(Stack.shared().url() + "/") || url.startsWith("data:"));
        assertThat(complaints).isEmpty();
    }

    @Test
    void theReferencePassesAxeWhateverIsOpen() {
        BrowserContext profile = Chromium.newProfile();
        try {
            Page page = profile.newPage();
            page.setDefaultTimeout(60_000);
            page.navigate("/docs");
            page.locator(".opblock").first().waitFor();
            page.screenshot(new Page.ScreenshotOptions().setPath(Path.of("target", "screenshots", "reference.png")));
            assertThat(Axe.violationsOn(page)).isEmpty();

            Locator operation = page.locator("#operations-Apps-updateApp");
            operation.locator(".opblock-summary-control").click();
            operation.locator(".responses-table").waitFor();
            assertThat(Axe.violationsOn(page)).as("an operation").isEmpty();

            operation.locator("[data-name=model]").first().click();
            operation.locator(".json-schema-2020-12-property").first().waitFor();
            assertThat(Axe.violationsOn(page)).as("its schema").isEmpty();

            operation.locator(".try-out__btn").click();
            operation.locator(".parameters input").first().fill("notes");
            operation.locator(".execute").click();
            operation.locator(".live-responses-table").waitFor();
            assertThat(Axe.violationsOn(page)).as("its answer").isEmpty();

            page.locator(".btn.authorize").click();
            page.locator(".modal-ux").waitFor();
            assertThat(Axe.violationsOn(page)).as("the credentials").isEmpty();
        } finally {
            Chromium.close(profile);
        }
    }
}
