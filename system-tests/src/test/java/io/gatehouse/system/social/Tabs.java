package io.gatehouse.system.social;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.Cookie;
import io.gatehouse.system.portal.Chromium;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Stack;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Signed-in pages in the real browser. Closing them fails a test on any script error or breach of a page's policy. */
final class Tabs implements AutoCloseable {
    private final List<BrowserContext> profiles = new ArrayList<>();
    private final List<String> problems = new CopyOnWriteArrayList<>();

    Page open(SignedInUser user, String path) {
        String site = Stack.shared().url();
        BrowserContext context = Chromium.newProfile();
        profiles.add(context);
        context.addCookies(user.cookies().entrySet().stream()
                .map(cookie -> new Cookie(cookie.getKey(), cookie.getValue()).setUrl(site))
                .toList());
        Page page = context.newPage();
        page.onPageError(problems::add);
        page.onConsoleMessage(message -> {
            if (message.text().contains("Content Security Policy")) {
                problems.add(message.text());
            }
        });
        page.navigate(site + path);
        return page;
    }

    static void press(Page page, String button) {
        page.getByRole(
                        AriaRole.BUTTON,
                        new Page.GetByRoleOptions().setName(button).setExact(true))
                .click();
    }

    /** Leaves a picture under target/screenshots, for a person to look at. */
    static void photograph(Page page, String name) {
        page.screenshot(new Page.ScreenshotOptions()
                .setFullPage(true)
                .setPath(Path.of("target", "screenshots", name + ".png")));
    }

    @Override
    public void close() {
        profiles.forEach(Chromium::close);
        assertThat(problems).isEmpty();
    }
}
