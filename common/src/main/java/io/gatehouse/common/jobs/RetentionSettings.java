package io.gatehouse.common.jobs;

import io.smallrye.config.ConfigMapping;
import java.time.Duration;
import java.util.Optional;
import org.hibernate.validator.constraints.time.DurationMin;

/** How long records are kept. Each is kept for ever unless it is set. */
@ConfigMapping(prefix = "gatehouse.retention")
public interface RetentionSettings {
    Optional<@DurationMin(days = 1) Duration> auditLog();

    /** From a request's answer or expiry. */
    Optional<@DurationMin(days = 1) Duration> consentRequests();

    /** From a grant's withdrawal. */
    Optional<@DurationMin(days = 1) Duration> grants();

    /** From a key's revocation, replacement or expiry. */
    Optional<@DurationMin(days = 1) Duration> keys();
}
