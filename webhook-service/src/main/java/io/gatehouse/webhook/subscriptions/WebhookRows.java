package io.gatehouse.webhook.subscriptions;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.quarkus.hibernate.reactive.panache.PanacheRepositoryBase;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import java.util.List;
import java.util.UUID;

@ApplicationScoped
class WebhookRows implements PanacheRepositoryBase<WebhookRow, UUID> {

    /** Counts under a lock on the app, so that webhooks made at once cannot pass the limit together. */
    Uni<Long> lockAndCount(AppId app) {
        return lockApp(app).chain(() -> count("appId", app.value()));
    }

    /**
     * Under the app's lock, so that a request which was admitted just before its key was ended leaves nothing behind.
     */
    Uni<Boolean> isCompromised(Caller.App key) {
        return lockApp(key.id())
                .chain(this::getSession)
                .chain(session -> session.createNativeQuery(
                                "SELECT EXISTS (SELECT FROM compromised_lines WHERE key_line = ?1)", Boolean.class)
                        .setParameter(1, key.keyLine())
                        .getSingleResult());
    }

    Uni<WebhookRow> lock(UUID id) {
        return findById(id, LockModeType.PESSIMISTIC_WRITE).onItem().ifNull().failWith(Subscription::notFound);
    }

    /** By a query: Hibernate Reactive mixes up the outcomes of entities that two sessions remove at the same moment. */
    Uni<Long> remove(UUID id) {
        return delete("id", id);
    }

    Uni<List<WebhookRow>> page(AppId app, PageRequest request) {
        return find("appId = ?1 and id < ?2 order by id desc", app.value(), request.before())
                .range(0, request.rowsToRead() - 1)
                .list();
    }

    /** Those of a user's apps that are failing, or that the platform has disabled. */
    Uni<List<WebhookRow>> troubled(UserId member, PageRequest request) {
        return getSession()
                .chain(session -> session.createNativeQuery("""
                                SELECT w.id FROM apps a CROSS JOIN LATERAL (
                                    SELECT id FROM webhooks WHERE app_id = a.app_id
                                        AND (active AND failing_since IS NOT NULL OR disabled_reason IS NOT NULL)
                                    OFFSET 0) w
                                WHERE (a.owner_user_id = ?1 OR a.member_ids @> ARRAY[CAST(?1 AS uuid)])
                                  AND a.status <> 'revoked' AND w.id < ?2
                                ORDER BY w.id DESC LIMIT ?3""", UUID.class)
                        .setParameter(1, member.value())
                        .setParameter(2, request.before())
                        .setParameter(3, request.rowsToRead())
                        .getResultList())
                .chain(ids ->
                        ids.isEmpty() ? Uni.createFrom().item(List.of()) : list("id in ?1 order by id desc", ids));
    }

    Uni<List<WebhookRow>> newestFirst(AppId app) {
        return list("appId = ?1 order by id desc", app.value());
    }

    private Uni<String> lockApp(AppId app) {
        return getSession()
                .chain(session -> session.createNativeQuery(
                                "SELECT app_id FROM apps WHERE app_id = ?1 FOR NO KEY UPDATE", String.class)
                        .setParameter(1, app.value())
                        .getSingleResult());
    }
}
