package io.gatehouse.system.portal;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.Cookie;
import io.gatehouse.system.support.Stack;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The portal as a person uses it, by what things are called. Closing it fails if a script or the content policy did. */
final class Tab implements AutoCloseable {
    final Page page = Chromium.newProfile().newPage();

    private final List<String> faults = new ArrayList<>();

    Tab() {
        PlaywrightAssertions.setDefaultAssertionTimeout(30_000);
        page.onPageError(faults::add);
        page.onConsoleMessage(message -> {
            if (message.text().contains("Content Security Policy")
                    && page.url().startsWith(Stack.shared().url())) {
                faults.add(message.text());
            }
        });
    }

    Tab(Map<String, String> cookies) {
        this();
        page.context()
                .addCookies(cookies.entrySet().stream()
                        .map(cookie -> new Cookie(cookie.getKey(), cookie.getValue())
                                .setUrl(Stack.shared().url()))
                        .toList());
    }

    Tab open(String url) {
        page.navigate(url);
        return this;
    }

    Tab follow(String link) {
        link(link).click();
        return this;
    }

    Tab press(String button) {
        // The page's scripts must be there to hear it.
        page.waitForLoadState();
        page.getByRole(AriaRole.BUTTON, named(button)).first().click();
        return this;
    }

    Tab confirm(String button) {
        page.getByRole(AriaRole.DIALOG)
                .getByRole(
                        AriaRole.BUTTON,
                        new Locator.GetByRoleOptions().setName(button).setExact(true))
                .click();
        return this;
    }

    Tab fill(String label, String text) {
        field(label).fill(text);
        return this;
    }

    Tab tick(String value) {
        page.locator("input[type=checkbox][value='" + value + "']").check();
        return this;
    }

    Tab unfold(String summary) {
        page.getByText(summary).click();
        return this;
    }

    Tab sees(String text) {
        expect("body").containsText(text, new LocatorAssertions.ContainsTextOptions().setUseInnerText(true));
        page.waitForLoadState();
        return this;
    }

    /** The key or signing secret that is being shown. */
    String secret() {
        return page.locator("#secret").textContent();
    }

    Locator link(String name) {
        return page.getByRole(AriaRole.LINK, named(name)).first();
    }

    Locator field(String label) {
        return page.getByLabel(Pattern.compile("^\\s*" + label)).filter(new Locator.FilterOptions().setVisible(true));
    }

    LocatorAssertions expect(String selector) {
        return PlaywrightAssertions.assertThat(page.locator(selector));
    }

    @Override
    public void close() {
        Chromium.close(page.context());
        assertThat(faults).isEmpty();
    }

    private static Page.GetByRoleOptions named(String name) {
        return new Page.GetByRoleOptions().setName(name).setExact(true);
    }
}
