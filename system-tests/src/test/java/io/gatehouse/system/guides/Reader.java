package io.gatehouse.system.guides;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.Cookie;
import io.gatehouse.system.portal.Chromium;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** A partner with a browser and a shell, who copies the commands of the served guides, and has none of the stack's settings. */
final class Reader implements AutoCloseable {
    /** Each block has a shell of its own, which takes over the variables of the one before. */
    private static final String SHELL = """
            set -aeuo pipefail
            unset "${!GATEHOUSE_@}"
            touch "$VARIABLES" && . "$VARIABLES"
            curl() { command curl --fail --show-error "$@"; }
            %s
            export -p >"$VARIABLES"
            """;

    final SignedInUser user = SignedInUser.newcomer();
    final Page browser = Chromium.newProfile().newPage();

    private final Path variables;
    private final Deque<String> unread = new ArrayDeque<>();
    private final Map<String, String> ownValues = new HashMap<>();

    Reader(Path folder) {
        this.variables = folder.resolve("variables");
        browser.context()
                .addCookies(user.cookies().entrySet().stream()
                        .map(cookie -> new Cookie(cookie.getKey(), cookie.getValue())
                                .setUrl(Stack.shared().url()))
                        .toList());
    }

    void opens(String guide) {
        hasRunEveryCommand();
        browser.navigate("/docs/guides/" + guide);
        unread.addAll(browser.locator("code.language-sh").allTextContents());
    }

    void follows(String link) {
        browser.getByRole(AriaRole.LINK, named(link)).first().click();
    }

    void presses(String button) {
        browser.waitForLoadState();
        browser.getByRole(AriaRole.BUTTON, named(button).setExact(true)).click();
    }

    void fillsIn(String placeholder, String value) {
        ownValues.put(placeholder, value);
    }

    /** Pastes the guide's next block, and gives what it printed. */
    String runsNext() {
        String block = unread.remove();
        for (var value : ownValues.entrySet()) {
            block = block.replace(value.getKey(), value.getValue());
        }
        assertThat(block).as("a command must stay on this machine").doesNotContain("https://");
        return runs(block);
    }

    JsonPath runsNextForJson() {
        return JsonPath.from(runsNext());
    }

    String variable(String name) {
        return runs("echo \"${" + name + "-unset}\"");
    }

    void hasRunEveryCommand() {
        assertThat(unread).as("commands that the test has not run").isEmpty();
    }

    @Override
    public void close() {
        Chromium.close(browser.context());
    }

    private String runs(String commands) {
        Shell.Result result = Shell.run(SHELL.formatted(commands), Map.of("VARIABLES", variables.toString()));
        assertThat(result.status()).as(commands + result.output()).isZero();
        return result.output().strip();
    }

    private static Page.GetByRoleOptions named(String name) {
        return new Page.GetByRoleOptions().setName(name);
    }
}
