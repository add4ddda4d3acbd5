package io.gatehouse.token.signing;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;

@ConfigMapping(prefix = "gatehouse.signing")
public interface SigningSettings {

    /** How long one key signs. */
    @WithDefault("30d")
    Duration rotateEvery();

    /** How long a new key stands in the JWKS before it signs, so that those who cache the JWKS have it in time. */
    @WithDefault("10m")
    Duration publishAhead();
}
