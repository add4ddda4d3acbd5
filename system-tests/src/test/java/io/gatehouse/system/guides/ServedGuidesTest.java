package io.gatehouse.system.guides;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.APIResponse;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.ColorScheme;
import io.gatehouse.system.portal.Axe;
import io.gatehouse.system.portal.Chromium;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ServedGuidesTest {
    private static final Pattern LINKED_FILE = Pattern.compile("]\\((?!https?:|#)([^)#]+)");

    private final String site = Stack.shared().url();
    private final Page page = Chromium.newProfile().newPage();
    private final List<String> complaints = new ArrayList<>();

    ServedGuidesTest() {
        page.onPageError(complaints::add);
        page.onConsoleMessage(message -> {
            if (message.type().equals("error")) {
                complaints.add(message.text());
            }
        });
    }

    static List<String> guides() throws IOException {
        return Files.readAllLines(LocalStack.checkout().resolve("auth-gateway/src/main/resources/docs/guides.txt"));
    }

    @AfterEach
    void close() {
        Chromium.close(page.context());
        assertThat(complaints).isEmpty();
    }

    @Test
    void everyLinkAndAnchorLeadsSomewhere() throws IOException {
        List<String> pages =
                guides().stream().map(name -> site + "/docs/guides/" + name).toList();
        Set<String> links = new TreeSet<>(linksOn("/docs", "nav a, .alert a"));
        assertThat(links).containsAll(pages);
        pages.forEach(url -> links.addAll(linksOn(url, "a")));

        assertThat(links)
                .filteredOn(link -> link.startsWith(site + "/"))
                .hasSizeGreaterThan(pages.size())
                .allSatisfy(this::leadsSomewhere);
        assertThat(links)
                .filteredOn(link -> !link.startsWith(site + "/"))
                .allMatch(link -> link.startsWith("https://"));
    }

    /** The site shows a link to what it does not serve as text, which would hide a misspelt one. */
    @ParameterizedTest
    @MethodSource("guides")
    void everyFileThatTheSourceLinksExists(String guide) throws IOException {
        Path source = LocalStack.checkout().resolve("docs/" + guide + ".md");

        assertThat(LINKED_FILE.matcher(Files.readString(source)).results())
                .allSatisfy(
                        link -> assertThat(source.resolveSibling(link.group(1))).exists());
    }

    @ParameterizedTest
    @MethodSource("guides")
    void aGuidePassesAxeByDayAndOnAPhoneByNight(String guide) {
        page.setViewportSize(1400, 900);
        page.navigate("/docs/guides/" + guide);
        assertThat(Axe.violationsOn(page)).isEmpty();
        photograph(guide);

        page.setViewportSize(390, 800);
        page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
        assertThat(Axe.violationsOn(page)).isEmpty();
        assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(390);
        photograph(guide + "-phone");
    }

    @Test
    void aCommandIsCopiedWithThePlatformsUrl() {
        page.context().grantPermissions(List.of("clipboard-read", "clipboard-write"));
        page.navigate("/docs/guides");
        page.locator("[data-copies]").first().click();
        page.getByText("Copied.").waitFor();

        assertThat((String) page.evaluate("navigator.clipboard.readText()")).contains(site + "/api/v1/apps/verify");
        assertThat(page.locator("article").innerText()).doesNotContain("GATEHOUSE_", "local stack");
    }

    @Test
    void theDocsGoByThePlatformsName() throws IOException {
        String name = "Leeks & <b>Co</b>";
        try (var gateway = Stack.shared().start("auth-gateway", Map.of("GATEHOUSE_PORTAL_NAME", name))) {
            for (String guide : guides()) {
                page.navigate(gateway.url() + "/docs/guides/" + guide);

                assertThat(page.title()).endsWith(" · " + name);
                assertThat(page.locator("body").innerText()).doesNotContainPattern("\\bGatehouse\\b");
            }
            page.navigate(gateway.url() + "/docs/guides/partners");
            assertThat(page.locator("article").innerText()).contains("Register an app on " + name);

            page.navigate(gateway.url() + "/docs");
            assertThat(page.title()).endsWith(" · " + name);
            assertThat(page.locator("#reference .title").innerText()).startsWith(name + " API");
        }
    }

    @Test
    void aPageThatIsNotListedIsNotServed() {
        assertThat(List.of("operations", "partners.md", "nothing"))
                .allSatisfy(name ->
                        Api.anonymous().get("/docs/guides/" + name).then().statusCode(404));
    }

    private List<String> linksOn(String url, String selector) {
        page.navigate(url);
        return ((List<?>) page.locator(selector).evaluateAll("links => links.map(link => link.href)"))
                .stream().map(String::valueOf).toList();
    }

    /** A guest is sent to sign in by the portal's pages, and gets 401 from a user's own route. */
    private void leadsSomewhere(String link) {
        APIResponse answer = page.request().get(link);
        assertThat(answer.status()).as(link).isEqualTo(link.startsWith(site + "/users/") ? 401 : 200);
        String anchor = URI.create(link).getFragment();
        if (anchor != null) {
            assertThat(answer.text().contains(" id=\"" + anchor + "\""))
                    .as(link)
                    .isTrue();
        }
    }

    private void photograph(String name) {
        page.screenshot(new Page.ScreenshotOptions().setPath(Path.of("target", "screenshots", name + ".png")));
    }
}
