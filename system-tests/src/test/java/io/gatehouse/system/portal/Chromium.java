package io.gatehouse.system.portal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Playwright;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** One real browser for all the tests, which can reach nothing but this machine. */
public final class Chromium {
    private static final String ONLY_THIS_MACHINE =
            "--host-resolver-rules=MAP localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1";
    private static final Browser BROWSER = launch();

    private static final Duration LONGEST_CLOSE = Duration.ofSeconds(20);

    private Chromium() {}

    /** A page's process can stall as it closes, and Playwright would wait for it for ever. */
    public static void close(BrowserContext profile) {
        CompletableFuture<Void> watchdog = CompletableFuture.runAsync(
                Chromium::endPageProcesses,
                CompletableFuture.delayedExecutor(LONGEST_CLOSE.toSeconds(), TimeUnit.SECONDS));
        try {
            profile.close();
        } finally {
            watchdog.cancel(false);
        }
    }

    private static void endPageProcesses() {
        ProcessHandle.current().descendants().filter(Chromium::rendersPages).forEach(ProcessHandle::destroyForcibly);
    }

    /** Chromium rewrites its arguments, so that {@link ProcessHandle#info} does not show them. */
    private static boolean rendersPages(ProcessHandle process) {
        try {
            return Files.readString(Path.of("/proc", Long.toString(process.pid()), "cmdline"), ISO_8859_1)
                    .contains("--type=renderer");
        } catch (IOException ended) {
            return false;
        }
    }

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
