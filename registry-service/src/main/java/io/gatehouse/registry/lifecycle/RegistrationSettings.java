package io.gatehouse.registry.lifecycle;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;

@ConfigMapping(prefix = "gatehouse.registration")
public interface RegistrationSettings {

    /** What becomes of an anonymous registration under {@code /protocol}. */
    @WithDefault("review")
    Mode protocolMode();

    /** Whether a signed-in user's app stays a draft until an operator activates it. */
    @WithDefault("false")
    boolean nativeReview();

    enum Mode {
        OFF,
        REVIEW,
        OPEN
    }
}
