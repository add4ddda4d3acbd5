package io.gatehouse.webhook.delivery;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A webhook's latest failed attempt, tests aside. It lacks the reply, which may echo what the reader may not see. */
@Embeddable
public record LastError(
        @Schema(description = "When the attempt was made.") @NotNull @Column(name = "last_error_at")
        Instant at,

        @Schema(description = "The delivery to read for its attempts and the receiver's reply.")
        @NotNull
        @Column(name = "last_error_delivery_id")
        UUID deliveryId,

        @Schema(description = "The receiver's HTTP status. Absent if it gave none.")
        @Nullable
        @Column(name = "last_error_status_code")
        Integer statusCode,

        @Schema(description = "The kind of failure, such as `http_status`, `timeout`, `dns` or `tls`.")
        @NotNull
        @Column(name = "last_error_kind")
        String errorKind,

        @Schema(description = "The failure, in words for people.") @NotNull @Column(name = "last_error_message")
        String errorMessage) {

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
