package io.gatehouse.registry.consent;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.quarkus.hibernate.reactive.panache.PanacheRepositoryBase;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Finds consent requests. Lists are newest first. */
@ApplicationScoped
public class ConsentRequests implements PanacheRepositoryBase<ConsentRequest, UUID> {

    private static final int MOST_COMPARED = 1_000;

    private final Clock clock;

    ConsentRequests(Clock clock) {
        this.clock = clock;
    }

    /** With scopes given, only the requests for one of them. */
    public Uni<Page<ConsentView>> ofApp(AppId app, @Nullable List<String> scopes, PageRequest page) {
        return scopes == null
                ? page(page, "appId = ?2", app.value())
                : page(page, "appId = ?2 and terms.scope in ?3", app.value(), scopes);
    }

    public Uni<Integer> cancelPending(AppId app) {
        return update(
                "status = ?1, decidedAt = ?2 where appId = ?3 and status = ?4 and expiresAt > ?2",
                ConsentStatus.CANCELLED,
                clock.instant(),
                app.value(),
                ConsentStatus.PENDING);
    }

    Uni<Page<ConsentView>> pendingFor(UserId user, PageRequest page) {
        return page(
                page,
                "terms.subjectType = ?2 and terms.subjectId = ?3 and status = ?4 and expiresAt > ?5",
                SubjectType.USER,
                user.toString(),
                ConsentStatus.PENDING,
                clock.instant());
    }

    /** Of one app to one subject. */
    Uni<List<ConsentRequest>> pending(AppId app, Terms terms) {
        return between(
                app,
                terms,
                "status = ?4 and expiresAt > ?5 order by requestId desc",
                ConsentStatus.PENDING,
                clock.instant());
    }

    /** The latest denial first. */
    Uni<List<ConsentRequest>> deniedSince(AppId app, Terms terms, Instant since) {
        return between(
                app, terms, "status = ?4 and decidedAt > ?5 order by decidedAt desc", ConsentStatus.REJECTED, since);
    }

    /** Someone else's request is as absent as one that was never made. */
    Uni<ConsentRequest> get(UUID id, Decider asking) {
        return Panache.withSession(() -> findById(id)).invoke(request -> {
            if (request == null || !asking.concerns(request.app(), request.terms())) {
                throw notFound();
            }
        });
    }

    static ApiException notFound() {
        return ApiException.notFound("consent_request_not_found", "There is no such consent request.");
    }

    private Uni<Page<ConsentView>> page(PageRequest page, String condition, Object... values) {
        return Keyset.read(this, "requestId", page, condition, values)
                .map(rows -> page.of(
                        rows.stream()
                                .map(request -> request.view(clock.instant()))
                                .toList(),
                        ConsentView::requestId));
    }

    private Uni<List<ConsentRequest>> between(
            AppId app, Terms terms, String condition, ConsentStatus status, Instant time) {
        return find(
                        "appId = ?1 and terms.subjectType = ?2 and terms.subjectId = ?3 and " + condition,
                        app.value(),
                        terms.subjectType(),
                        terms.subjectId(),
                        status,
                        time)
                .page(0, MOST_COMPARED)
                .list();
    }
}
