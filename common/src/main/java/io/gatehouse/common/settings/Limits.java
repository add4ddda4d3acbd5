package io.gatehouse.common.settings;

import io.quarkus.runtime.annotations.StaticInitSafe;
import io.quarkus.runtime.configuration.MemorySize;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import jakarta.validation.constraints.Min;
import java.time.Duration;

/** The limits that callers meet. Every service reads the same settings. */
@StaticInitSafe
@ConfigMapping(prefix = "gatehouse.limits")
public interface Limits {

    /** Requests per window for an app that has no limit of its own. */
    @WithDefault("100")
    @Min(1)
    int appRequests();

    @WithDefault("1m")
    Duration appWindow();

    /** Requests per window from one signed-in user, over all their sessions. */
    @WithDefault("1200")
    @Min(1)
    int sessionRequests();

    @WithDefault("1m")
    Duration sessionWindow();

    /** Requests per window with no credential, from one address. */
    @WithDefault("1200")
    @Min(1)
    int guestRequests();

    @WithDefault("1m")
    Duration guestWindow();

    /** Sign-ins and anonymous registrations per window, from one address. Wrong operator keys get as many again. */
    @WithDefault("20")
    int authRequests();

    @WithDefault("15m")
    Duration authWindow();

    /** Reports of a leaked key per window, from one address. */
    @WithDefault("60")
    @Min(1)
    int leakRequests();

    /** The same for batches in GitHub's format, which are counted apart. */
    @WithDefault("600")
    @Min(1)
    int leakGithubRequests();

    @WithDefault("1m")
    Duration leakWindow();

    /** Look-ups of keys that turn out not to exist, from one address at one gateway. */
    @WithDefault("50")
    int unknownKeysPerSecond();

    @WithDefault("1M")
    MemorySize body();

    @WithDefault("256K")
    MemorySize eventData();

    @WithDefault("64")
    int jsonDepth();

    @WithDefault("50")
    int webhooksPerApp();

    @WithDefault("20")
    int keysPerApp();

    @WithDefault("100")
    int appsPerUser();

    /** Consent requests of one app that await one user's answer. */
    @WithDefault("10")
    @Min(1)
    int pendingConsentRequests();

    /** How often within a week a user can deny an app before it must stop asking. */
    @WithDefault("3")
    @Min(1)
    int consentDenials();

    default RateLimit perApp() {
        return new RateLimit(appRequests(), appWindow().toMillis());
    }

    default RateLimit perAddress() {
        return new RateLimit(authRequests(), authWindow().toMillis());
    }

    default RateLimit perUser() {
        return new RateLimit(sessionRequests(), sessionWindow().toMillis());
    }

    default RateLimit perGuest() {
        return new RateLimit(guestRequests(), guestWindow().toMillis());
    }

    default RateLimit perReporter() {
        return new RateLimit(leakRequests(), leakWindow().toMillis());
    }

    default RateLimit perScanner() {
        return new RateLimit(leakGithubRequests(), leakWindow().toMillis());
    }
}
