package io.gatehouse.registry.consent;

import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.settings.Limits;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** The limits on how much one app may ask of one user. The caller holds the app's lock. */
@Singleton
class ConsentAllowance {
    private static final Duration DENIAL_COUNTS_FOR = Duration.ofDays(7);

    private final ConsentRequests requests;
    private final Limits limits;
    private final Clock clock;

    ConsentAllowance(ConsentRequests requests, Limits limits, Clock clock) {
        this.requests = requests;
        this.limits = limits;
        this.clock = clock;
    }

    /** Other subjects than a user are shown to nobody, and so have no limit. */
    Uni<Void> requireRoom(AppId app, Terms terms, int pending) {
        if (terms.subjectType() != SubjectType.USER) {
            return Uni.createFrom().voidItem();
        }
        if (pending >= limits.pendingConsentRequests()) {
            throw ApiException.conflict(
                    "too_many_consent_requests",
                    "%d requests of this app already await this user. Send them to one of those.".formatted(pending));
        }
        Instant since = clock.instant().minus(DENIAL_COUNTS_FOR);
        return requests.deniedSince(app, terms, since)
                .invoke(denied -> requireFew(denied, since))
                .replaceWithVoid();
    }

    private void requireFew(List<ConsentRequest> denied, Instant since) {
        int most = limits.consentDenials();
        if (denied.size() >= most) {
            throw ApiException.tooManyRequests(
                    "%d of this app's requests to this user were rejected within a week, so it cannot ask again yet."
                            .formatted(denied.size()),
                    Duration.between(since, denied.get(most - 1).decidedAt()));
        }
    }
}
