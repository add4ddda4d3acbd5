package io.gatehouse.registry.apps;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.oauth.RedirectUris;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.quarkus.hibernate.reactive.panache.PanacheRepositoryBase;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Finds apps. A reservation that was never confirmed is no app. */
@ApplicationScoped
public class Apps implements PanacheRepositoryBase<App, String> {

    /** Only the members have an index, and every owner is one. */
    private static final String OWNED_BY =
            "(ownerUserId = ? or array_contains(memberIds, ?) and array_contains(ownerIds, ?))";

    /** Each part narrows the search, if it is given. The text may be part of an id, a name or a domain. */
    public record Search(
            @Nullable UserId owner,
            @Nullable AppStatus status,
            @Nullable Boolean reviewed,
            @Nullable Boolean requesting,
            @Nullable String text) {

        public static final Search ALL = new Search(null, null, null, null, null);
    }

    public Uni<App> get(AppId id) {
        return Panache.withSession(() -> existing(findById(id.value())));
    }

    public Uni<App> get(AppId id, Caller caller) {
        return get(id).invoke(app -> requireAnswersTo(app, caller));
    }

    public Uni<Optional<AppSnapshot>> snapshot(AppId id) {
        return Panache.withSession(() -> findById(id.value()))
                .map(app -> Optional.ofNullable(app).filter(App::confirmed).map(App::snapshot));
    }

    public Uni<App> lock(AppId id) {
        return existing(findById(id.value(), LockModeType.PESSIMISTIC_WRITE));
    }

    public Uni<App> lock(AppId id, Caller caller) {
        return lock(id).invoke(app -> requireAnswersTo(app, caller));
    }

    /** For what a developer may not do. */
    public Uni<App> lockAsOwner(AppId id, Caller caller) {
        return lock(id, caller).invoke(app -> app.requireMoreThanDeveloper(caller));
    }

    public Uni<Page<App>> withMember(UserId user, PageRequest page) {
        return newest("(ownerUserId = :user or array_contains(memberIds, :user))", Map.of("user", user.value()), page);
    }

    /** The invitation may have expired. */
    public Uni<Page<App>> inviting(UserId user, PageRequest page) {
        return newest("array_contains(inviteeIds, cast(:user as uuid))", Map.of("user", user.value()), page);
    }

    /** Revoked ones do not count. */
    public Uni<Long> countOwnedBy(UserId user) {
        return count(OWNED_BY.replace("?", "?1") + " and status <> ?2", user.value(), AppStatus.REVOKED);
    }

    public Uni<List<App>> withIds(Collection<AppId> ids) {
        return Panache.withSession(
                () -> list("appId in ?1", ids.stream().map(AppId::value).toList()));
    }

    public Uni<Page<App>> newestActive() {
        return search(new Search(null, AppStatus.ACTIVE, null, null, null), PageRequest.FULLEST);
    }

    public Uni<Boolean> anyRunsAt(String origin) {
        return Panache.withSession(() -> getSession()
                .chain(session -> session.createNativeQuery("""
                        SELECT EXISTS (
                            SELECT FROM apps WHERE public_client AND browser_origins @> ARRAY[CAST(?1 AS text)]
                                AND confirmed AND status IN ('ACTIVE', 'PAUSED'))""", Boolean.class)
                        .setParameter(1, RedirectUris.comparable(origin))
                        .getSingleResult()));
    }

    public Uni<Long> countActive() {
        return Panache.withSession(() -> count("confirmed and status = ?1", AppStatus.ACTIVE));
    }

    public Uni<Page<App>> search(Search search, PageRequest page) {
        StringBuilder query = new StringBuilder("true");
        Map<String, Object> values = new HashMap<>();
        BiConsumer<String, Object> require = (condition, value) -> {
            String name = "value" + values.size();
            query.append(" and ").append(condition.replace("?", ":" + name));
            values.put(name, value);
        };
        Optional.ofNullable(search.owner()).ifPresent(owner -> require.accept(OWNED_BY, owner.value()));
        Optional.ofNullable(search.status()).ifPresent(status -> require.accept("status = ?", status));
        Optional.ofNullable(search.reviewed()).ifPresent(reviewed -> require.accept("reviewed = ?", reviewed));
        Optional.ofNullable(search.requesting())
                .ifPresent(requesting -> query.append(
                                " and array_length(requestedScopes) + array_length(requestedCapabilities)")
                        .append(requesting ? " > 0" : " = 0"));
        Optional.ofNullable(search.text())
                .ifPresent(text -> require.accept(
                        "locate(lower(?), lower(concat(appId, ' ', name, ' ', coalesce(domain, '')))) > 0",
                        text.strip()));
        return newest(query.toString(), values, page);
    }

    /** Turns the breach of a unique index into the conflict that it stands for. */
    public static Throwable explainConflict(Throwable failure) {
        if (Failures.violates(failure, "apps_pkey")) {
            return ApiException.conflict("app_id_taken", "An app with this id exists already.");
        }
        if (Failures.violates(failure, "apps_one_per_domain")) {
            return ApiException.conflict("domain_taken", "Another app of the same owner has this domain.");
        }
        return failure;
    }

    private Uni<Page<App>> newest(String condition, Map<String, Object> values, PageRequest page) {
        Map<String, Object> all = new HashMap<>(values);
        all.put("before", page.before());
        return Panache.withSession(
                        () -> find("confirmed and position < :before and " + condition + " order by position desc", all)
                                .page(0, page.rowsToRead())
                                .list())
                .map(rows -> page.of(rows, App::position));
    }

    private static Uni<App> existing(Uni<App> found) {
        return found.invoke(app -> {
            if (app == null || !app.confirmed()) {
                throw AppId.notFound();
            }
        });
    }

    private static void requireAnswersTo(App app, Caller caller) {
        if (!app.answersTo(caller)) {
            throw AppId.notFound();
        }
    }
}
