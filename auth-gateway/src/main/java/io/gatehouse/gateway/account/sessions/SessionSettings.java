package io.gatehouse.gateway.account.sessions;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

@ConfigMapping(prefix = "gatehouse.sessions")
public interface SessionSettings {
    /** From sign-in. Use does not extend it. */
    @WithDefault("7d")
    Duration lifetime();
}
