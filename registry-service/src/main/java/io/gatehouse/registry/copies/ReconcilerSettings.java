package io.gatehouse.registry.copies;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import org.hibernate.validator.constraints.time.DurationMin;

@ConfigMapping(prefix = "gatehouse.reconciler")
interface ReconcilerSettings {
    /** From the end of one pass over all apps and grants to the start of the next. */
    @WithDefault("5m")
    @DurationMin(seconds = 1)
    Duration interval();
}
