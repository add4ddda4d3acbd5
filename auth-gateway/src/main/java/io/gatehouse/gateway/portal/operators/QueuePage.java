package io.gatehouse.gateway.portal.operators;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.gateway.portal.page.Api;
import io.gatehouse.gateway.portal.page.Pages;
import io.gatehouse.gateway.portal.page.Shell;
import io.gatehouse.gateway.portal.page.SiteUrl;
import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/portal/queue")
@Cancellable(false)
public class QueuePage {
    private final Pages pages;
    private final Api api;

    public record Workers(long waiting, long active, long delayed) {}

    public record Queue(long deliveredCount, long deadLetteredCount, long replayableCount, Workers workerQueue) {}

    public record WebhookCounts(long active, long paused, long failed) {}

    public record Backlog(
            AppId appId,
            UUID webhookId,
            String url,
            boolean active,
            long pending,
            Instant oldestQueuedAt,
            @Nullable Instant failingSince) {
        public String status() {
            if (!active) {
                return "paused";
            }
            return failingSince == null ? "active" : "failing";
        }
    }

    record Backlogs(List<Backlog> backlogs) {}

    record Visibility(Summary data) {
        record Summary(Queue queue, Access access) {}

        record Access(WebhookCounts webhookCounts) {}
    }

    @CheckedTemplate(basePath = "portal/operators")
    static class Templates {
        static native TemplateInstance queue(Shell shell, Queue queue, WebhookCounts webhooks, List<Backlog> backlogs);
    }

    QueuePage(Pages pages, Api api) {
        this.pages = pages;
        this.api = api;
    }

    @GET
    public Uni<Response> show(HttpServerRequest http) {
        return pages.show(
                http,
                shell -> api.get(http, SiteUrl.of("/api/v1/admin/backlogs"), Backlogs.class)
                        .chain(longest -> api.get(http, SiteUrl.of("/protocol/visibility-summary"), Visibility.class)
                                .map(Visibility::data)
                                .map(summary -> Templates.queue(
                                        shell,
                                        summary.queue(),
                                        summary.access().webhookCounts(),
                                        longest.backlogs()))));
    }
}
