package io.gatehouse.system.support;

import io.restassured.RestAssured;
import java.time.Duration;
import org.awaitility.Awaitility;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;

/** Applies to every system test. Waits are generous because they cost nothing while all is well. */
public final class Defaults implements LauncherSessionListener {

    static final Duration START_LIMIT = Duration.ofMinutes(3);

    @Override
    public void launcherSessionOpened(LauncherSession session) {
        Awaitility.setDefaultTimeout(Duration.ofSeconds(45));
        Awaitility.setDefaultPollDelay(Duration.ZERO);
        Awaitility.setDefaultPollInterval(Duration.ofMillis(100));
        RestAssured.enableLoggingOfRequestAndResponseIfValidationFails();
    }
}
