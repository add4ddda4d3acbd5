package io.gatehouse.system.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import io.gatehouse.system.portal.Chromium;
import io.gatehouse.system.support.Stack;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;

class DocsPageTest {

    @Test
    void aReaderTriesAnOperationAndNothingComesFromAnotherHost() {
        var requested = new ArrayList<String>();
        var complaints = new ArrayList<String>();
        try (BrowserContext profile = Chromium.newProfile()) {
            Page page = profile.newPage();
            page.setDefaultTimeout(60_000);
            page.onRequest(request -> requested.add(request.url()));
            page.onPageError(complaints::add);

            page.navigate("/docs#/Apps/getCatalog");
            page.locator(".try-out__btn").click();
            page.locator(".execute").click();

            assertThat(page.locator(".live-responses-table").innerText()).contains("webhooks.manage");
        }
        assertThat(requested)
                .isNotEmpty()
                .allMatch(url -> url.startsWith(Stack.shared().url() + "/") || url.startsWith("data:"));
        assertThat(complaints).isEmpty();
    }
}
