package io.gatehouse.webhook.delivery;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A webhook's latest failed attempt, tests aside. It lacks the reply, which may echo what the reader may not see. */
@Embeddable
public record LastError(
        @NotNull @Column(name = "last_error_at") Instant at,
        @NotNull @Column(name = "last_error_delivery_id") UUID deliveryId,
        @Nullable @Column(name = "last_error_status_code") Integer statusCode,
        @NotNull @Column(name = "last_error_kind") String errorKind,
        @NotNull @Column(name = "last_error_message") String errorMessage) {

    static LastError of(Result failure) {
        Attempt attempt = requireNonNull(failure.attempt());
        return new LastError(
                attempt.attemptedAt(),
                failure.job().id(),
                attempt.statusCode(),
                requireNonNull(attempt.errorKind()),
                requireNonNull(attempt.errorMessage()));
    }
}
