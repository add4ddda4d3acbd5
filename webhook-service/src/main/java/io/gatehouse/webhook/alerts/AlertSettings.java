package io.gatehouse.webhook.alerts;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import jakarta.validation.constraints.Min;
import java.time.Duration;
import org.hibernate.validator.constraints.time.DurationMin;

@ConfigMapping(prefix = "gatehouse.alerts")
public interface AlertSettings {

    /** How long a webhook must fail, with no success in between, before its app is told. */
    @WithDefault("10m")
    @DurationMin(seconds = 1)
    Duration failingAfter();

    /** Alerts to one app within 24 hours, and as many again about leaked keys. Each goes to all its addresses. */
    @WithDefault("20")
    @Min(1)
    int perDay();
}
