package io.gatehouse.system.portal;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Playwright;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** One real browser for all the tests, which can reach nothing but this machine. */
public final class Chromium {
    private static final String ONLY_THIS_MACHINE =
            "--host-resolver-rules=MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";
    private static final Browser BROWSER = launch();

    private Chromium() {}

    /** With cookies and storage of its own. */
    public static BrowserContext newProfile() {
        return BROWSER.newContext(
                new Browser.NewContextOptions().setBaseURL(Stack.shared().url()));
    }

    /** The driver, and with it the browser, ends when this JVM does. */
    private static Browser launch() {
        var driver = new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1"));
        return Playwright.create(driver)
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(Path.of(
                                Shell.run("command -v chromium").output().strip()))
                        .setArgs(List.of(ONLY_THIS_MACHINE, "--no-proxy-server")));
    }
}
