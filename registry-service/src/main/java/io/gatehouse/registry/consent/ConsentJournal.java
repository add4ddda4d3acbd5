package io.gatehouse.registry.consent;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.apps.Watermark;
import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.AppId;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The audit entry and the event of each step of consent, in the transaction in hand. */
@Singleton
class ConsentJournal {

    private final AuditLog audit;
    private final Outbox outbox;

    /** The data of {@code consent.*} events. */
    record ConsentEvent(
            UUID requestId,
            AppId appId,
            SubjectType subjectType,
            String subjectId,
            String scope,
            List<String> capabilities,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String did) {}

    ConsentJournal(AuditLog audit, Outbox outbox) {
        this.audit = audit;
        this.outbox = outbox;
    }

    <T> Uni<T> inTransaction(Supplier<Uni<T>> work) {
        return outbox.inTransaction(work);
    }

    Uni<Void> add(String type, ConsentRequest request, Caller caller) {
        Terms terms = request.terms();
        return add(
                type,
                request.app(),
                Cause.of(caller),
                null,
                new ConsentEvent(
                        request.id(),
                        request.app(),
                        terms.subjectType(),
                        terms.subjectId(),
                        terms.scope(),
                        terms.capabilities(),
                        terms.did()));
    }

    Uni<Void> add(Grant grant, Cause cause, @Nullable Watermark watermark) {
        return add(grant.active() ? "grant.created" : "grant.revoked", grant.app(), cause, watermark, grant.snapshot());
    }

    private Uni<Void> add(String type, AppId app, Cause cause, @Nullable Watermark watermark, Object data) {
        return audit.add(app, cause, type, data)
                .chain(() ->
                        outbox.add(Change.ofApp(Topic.APPS, type, app, data).with(Watermark.attributesOf(watermark))));
    }
}
