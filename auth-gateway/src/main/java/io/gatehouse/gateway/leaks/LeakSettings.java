package io.gatehouse.gateway.leaks;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.Optional;
import org.hibernate.validator.constraints.time.DurationMin;

@ConfigMapping(prefix = "gatehouse.leaks")
public interface LeakSettings {

    /** Where GitHub publishes the keys that sign its reports. Without it, none of those is taken. */
    Optional<String> githubKeysUrl();

    /** The least time between two fetches of those keys, so that made-up key ids cannot make us flood that URL. */
    @WithDefault("1m")
    @DurationMin(seconds = 1)
    Duration githubKeysRefetch();
}
