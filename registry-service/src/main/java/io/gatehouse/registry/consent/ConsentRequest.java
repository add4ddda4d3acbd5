package io.gatehouse.registry.consent;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.registry.fields.PartnerMetadata;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "consent_requests")
public class ConsentRequest {

    private static final Duration LIFETIME = Duration.ofDays(7);

    @Id
    private UUID requestId;

    private String appId;

    @Embedded
    private Terms terms;

    @Enumerated(EnumType.STRING)
    private ConsentStatus status;

    private @Nullable UUID requestedBy;
    private @Nullable UUID decidedBy;
    private @Nullable UUID grantId;
    private ObjectNode metadata;

    @Embedded
    private @Nullable ReturnAddress returnAddress;

    private Instant requestedAt;
    private Instant expiresAt;
    private @Nullable Instant decidedAt;

    protected ConsentRequest() {}

    ConsentRequest(
            AppId app,
            Terms terms,
            @Nullable UserId requestedBy,
            ObjectNode metadata,
            @Nullable ReturnAddress returnAddress,
            Instant now) {
        this.requestId = Ids.next();
        this.appId = app.value();
        this.terms = terms;
        this.status = ConsentStatus.PENDING;
        this.requestedBy = requestedBy == null ? null : requestedBy.value();
        this.metadata = metadata;
        this.returnAddress = returnAddress;
        this.requestedAt = now;
        this.expiresAt = now.plus(LIFETIME);
    }

    /** The app has asked again, and will send the user here again. */
    void repeat(ConsentRequest later, Instant now) {
        terms = terms.knowing(later.terms.did());
        returnAddress = later.returnAddress;
        metadata = PartnerMetadata.checked("metadata", metadata.deepCopy().setAll(later.metadata));
        expiresAt = now.plus(LIFETIME);
    }

    void requirePending(Instant now) {
        if (statusAt(now) != ConsentStatus.PENDING) {
            throw ApiException.conflict(
                    "consent_not_pending",
                    "The request is %s, and no longer pending."
                            .formatted(statusAt(now).name().toLowerCase(Locale.ROOT)));
        }
    }

    /** With a grant it is approved, and with none rejected. */
    void decide(@Nullable UUID grant, Decider verdict, Instant now) {
        status = grant == null ? ConsentStatus.REJECTED : ConsentStatus.APPROVED;
        grantId = grant;
        decidedBy = verdict.person().map(UserId::value).orElse(null);
        decidedAt = now;
        metadata = verdict.addedTo(metadata);
    }

    UUID id() {
        return requestId;
    }

    AppId app() {
        return new AppId(appId);
    }

    Terms terms() {
        return terms;
    }

    Optional<ReturnAddress> returnAddress() {
        return Optional.ofNullable(returnAddress);
    }

    Instant decidedAt() {
        return requireNonNull(decidedAt);
    }

    ObjectNode metadata() {
        return metadata;
    }

    ConsentView view(Instant now) {
        ConsentStatus current = statusAt(now);
        return new ConsentView(
                "opensocial.app-consent-request.v1",
                requestId,
                app(),
                terms.scope(),
                terms.capabilities(),
                terms.subjectType(),
                terms.subjectId(),
                terms.executionMode(),
                current,
                requestedBy,
                current == ConsentStatus.APPROVED ? decidedBy : null,
                current == ConsentStatus.REJECTED ? decidedBy : null,
                grantId,
                requestedAt,
                current == ConsentStatus.APPROVED ? decidedAt : null,
                current == ConsentStatus.REJECTED ? decidedAt : null,
                current == ConsentStatus.CANCELLED ? decidedAt : null,
                current == ConsentStatus.EXPIRED ? expiresAt : null,
                metadata,
                requestedAt,
                requireNonNullElse(decidedAt, requestedAt));
    }

    private ConsentStatus statusAt(Instant now) {
        return status == ConsentStatus.PENDING && !now.isBefore(expiresAt) ? ConsentStatus.EXPIRED : status;
    }
}
