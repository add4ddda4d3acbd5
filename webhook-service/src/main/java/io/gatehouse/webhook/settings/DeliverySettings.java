package io.gatehouse.webhook.settings;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import jakarta.validation.constraints.Min;
import java.time.Duration;
import org.hibernate.validator.constraints.time.DurationMin;

@ConfigMapping(prefix = "gatehouse.delivery")
public interface DeliverySettings {

    /** For one whole exchange with a receiver. */
    @WithDefault("15s")
    @DurationMin(millis = 100)
    Duration deadline();

    /** Requests that one replica may have open to one webhook. */
    @WithDefault("16")
    @Min(1)
    int webhookConcurrency();

    /** The same, to all the webhooks of one app. */
    @WithDefault("256")
    @Min(1)
    int appConcurrency();

    /** The same, in all. */
    @WithDefault("4096")
    @Min(1)
    int replicaConcurrency();

    /** How long a webhook may fail, with no success in between, before it is disabled. */
    @WithDefault("5d")
    @DurationMin(seconds = 1)
    Duration disableAfter();

    /** How long an event can be read, delivered and replayed. */
    @WithDefault("30d")
    @DurationMin(seconds = 1)
    Duration retention();
}
