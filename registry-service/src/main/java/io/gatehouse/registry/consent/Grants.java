package io.gatehouse.registry.consent;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.quarkus.hibernate.reactive.panache.PanacheRepositoryBase;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Finds grants. Lists are newest first. */
@ApplicationScoped
public class Grants implements PanacheRepositoryBase<Grant, UUID> {

    /** With scopes given, only the grants of one of them. */
    public Uni<Page<GrantView>> ofApp(AppId app, @Nullable List<String> scopes, PageRequest page) {
        return scopes == null
                ? page(page, "appId = ?2", app.value())
                : page(page, "appId = ?2 and terms.scope in ?3", app.value(), scopes);
    }

    Uni<Page<GrantView>> activeFrom(UserId user, PageRequest page) {
        return page(
                page,
                "terms.subjectType = ?2 and terms.subjectId = ?3 and revokedAt is null",
                SubjectType.USER,
                user.toString());
    }

    Uni<List<Grant>> activeFrom(UserId user, List<AppId> apps) {
        return list(
                "terms.subjectId = ?1 and terms.subjectType = ?2 and appId in ?3 and revokedAt is null order by grantId",
                user.toString(),
                SubjectType.USER,
                apps.stream().map(AppId::value).toList());
    }

    /** Those that are active, or were at the given time. */
    Uni<List<Grant>> heldSince(UserId user, AppId app, Instant since) {
        return list(
                "terms.subjectId = ?1 and terms.subjectType = ?2 and appId = ?3 and (revokedAt is null or revokedAt > ?4)",
                user.toString(),
                SubjectType.USER,
                app.value(),
                since);
    }

    /** The oldest active grant of each app, which stands for the app in a list. */
    Uni<Page<GrantView>> firstOfEachApp(UserId user, PageRequest page) {
        return page(page, """
                terms.subjectType = ?2 and terms.subjectId = ?3 and revokedAt is null and grantId in (
                    select own.grantId from Grant own
                    where own.terms.subjectType = ?2 and own.terms.subjectId = ?3 and own.revokedAt is null and not exists (
                        select 1 from Grant older
                        where older.terms.subjectType = ?2 and older.terms.subjectId = ?3 and older.revokedAt is null
                            and older.appId = own.appId and older.grantId < own.grantId))""", SubjectType.USER, user.toString());
    }

    /** Null if there is none. */
    Uni<Grant> activeLike(AppId app, Terms terms) {
        return find(
                        "appId = ?1 and terms.subjectType = ?2 and terms.subjectId = ?3 and terms.scope = ?4 and revokedAt is null",
                        app.value(),
                        terms.subjectType(),
                        terms.subjectId(),
                        terms.scope())
                .firstResult();
    }

    /** Of every app, withdrawn ones too. */
    public Uni<Page<GrantSnapshot>> snapshots(PageRequest page) {
        return Keyset.read(this, "grantId", page, "true")
                .map(rows -> page.of(rows.stream().map(Grant::snapshot).toList(), GrantSnapshot::grantId));
    }

    public Uni<Optional<GrantSnapshot>> snapshot(UUID id) {
        return Panache.withSession(() -> findById(id))
                .map(grant -> Optional.ofNullable(grant).map(Grant::snapshot));
    }

    Uni<Grant> get(UUID id, Decider asking) {
        return Panache.withSession(() -> findById(id)).invoke(grant -> {
            if (grant == null || !asking.concerns(grant.app(), grant.terms())) {
                throw notFound();
            }
        });
    }

    static ApiException notFound() {
        return ApiException.notFound("grant_not_found", "There is no such grant.");
    }

    private Uni<Page<GrantView>> page(PageRequest page, String condition, Object... values) {
        return Keyset.read(this, "grantId", page, condition, values)
                .map(rows -> page.of(rows.stream().map(Grant::view).toList(), GrantView::grantId));
    }
}
