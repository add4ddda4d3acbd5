package io.gatehouse.webhook.protocol;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.audit.AuditEntry;
import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.webhook.events.EventLog;
import io.gatehouse.webhook.events.ProtocolEvent;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** This service's parts of the summaries and the audit log that the registry puts together. */
@Path("/internal")
@Cancellable(false)
@RolesAllowed(CallerRole.REGISTRY)
public class ReportResource {

    private static final int RECENT_EVENTS = 20;

    private final StatusCounter counter;
    private final EventLog log;
    private final AuditLog audit;

    /** Callers at the same time share one count, since it reads every pending delivery. */
    private final AsyncCache<String, Summary> summaries = new AsyncCache<>(1, summary -> Duration.ZERO);

    record DeliveryCounts(long queued, long retrying, long delivered, long failed, long deadLettered) {}

    @JsonInclude(JsonInclude.Include.ALWAYS)
    record QueueHealth(
            long replayableCount,
            @Nullable Instant oldestQueuedAt,
            @Nullable Instant oldestRetryingAt,
            @Nullable Instant lastDeadLetteredAt) {}

    record QueueCounts(
            long queuedCount,
            long retryingCount,
            long deliveredCount,
            long failedCount,
            long deadLetteredCount,
            long replayableCount,
            ProtocolWorkers workerQueue) {}

    public record Usage(
            DeliveryCounts deliveryCounts,
            QueueHealth queueHealth,
            String latestCursor,
            List<ProtocolEvent> recentEvents) {}

    public record Summary(QueueCounts queue, StatusCounter.WebhookCounts webhookCounts) {}

    ReportResource(StatusCounter counter, EventLog log, AuditLog audit) {
        this.counter = counter;
        this.log = log;
        this.audit = audit;
    }

    @GET
    @Path("/apps/{appId}/usage")
    @Operation(hidden = true)
    public Uni<Usage> usage(
            @RestPath String appId,
            @RestQuery boolean narrowed,
            @RestQuery("capability") List<String> capabilities,
            @RestQuery boolean duringPause) {
        EventAccess access = new EventAccess(narrowed ? capabilities : null, duringPause);
        AppId app = AppId.fromString(appId);
        return counter.of(app)
                .chain(counts -> log.latest(app, access, EventLog.View.PROTOCOL, RECENT_EVENTS)
                        .map(recent -> new Usage(
                                new DeliveryCounts(
                                        counts.queued(),
                                        counts.retrying(),
                                        counts.delivered(),
                                        StatusCounts.FAILED,
                                        counts.deadLettered()),
                                new QueueHealth(
                                        counts.replayable(),
                                        counts.oldestQueuedAt(),
                                        counts.oldestRetryingAt(),
                                        counts.lastDeadLetteredAt()),
                                recent.isEmpty() ? "0" : recent.get(0).cursor(),
                                ProtocolEvent.of(recent, app))));
    }

    @GET
    @Path("/summary")
    @Operation(hidden = true)
    public Uni<Summary> summary() {
        return summaries.get(
                "",
                () -> counter.ofAll()
                        .map(ReportResource::countsOf)
                        .chain(queue -> counter.webhooks().map(webhooks -> new Summary(queue, webhooks))));
    }

    @GET
    @Path("/apps/{appId}/audit")
    @Operation(hidden = true)
    public Uni<AuditEntry.Batch> audit(@RestPath String appId, @BeanParam PageRequest page) {
        return audit.read(AppId.fromString(appId), page);
    }

    private static QueueCounts countsOf(StatusCounts counts) {
        return new QueueCounts(
                counts.queued(),
                counts.retrying(),
                counts.delivered(),
                StatusCounts.FAILED,
                counts.deadLettered(),
                counts.replayable(),
                counts.workers());
    }
}
