package io.gatehouse.token.apps;

import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.ids.AppId;
import io.quarkus.hibernate.reactive.panache.PanacheRepositoryBase;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;

@ApplicationScoped
public class AppCopies implements PanacheRepositoryBase<AppCopy, String> {

    public Uni<AppCopy> get(AppId id) {
        return findById(id.value()).onItem().ifNull().failWith(AppId::notFound);
    }

    public Uni<AppCopy> get(AppId id, Caller caller) {
        return get(id).invoke(app -> requireAnswersTo(app, caller));
    }

    public Uni<AppCopy> lock(AppId id) {
        return findById(id.value(), LockModeType.PESSIMISTIC_WRITE)
                .onItem()
                .ifNull()
                .failWith(AppId::notFound);
    }

    public Uni<AppCopy> lock(AppId id, Caller caller) {
        return lock(id).invoke(app -> requireAnswersTo(app, caller));
    }

    /** The direct call and the Kafka event may both be the first news of an app, at the same moment. */
    public Uni<AppCopy> lockOrCreate(AppId id) {
        return getSession()
                .chain(session -> session.createNativeQuery(
                                "INSERT INTO apps (app_id) VALUES (?1) ON CONFLICT DO NOTHING")
                        .setParameter(1, id.value())
                        .executeUpdate())
                .chain(() -> lock(id));
    }

    private static void requireAnswersTo(AppCopy app, Caller caller) {
        if (!app.answersTo(caller)) {
            throw AppId.notFound();
        }
    }
}
