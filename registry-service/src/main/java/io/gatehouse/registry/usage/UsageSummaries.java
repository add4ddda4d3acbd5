package io.gatehouse.registry.usage;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.keys.KeyUsage;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.AppView;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Composes an app's usage summary from our own records and those of token-service and webhook-service. */
@Singleton
public class UsageSummaries {

    private final Pool database;
    private final ServiceClient tokens;
    private final ServiceClient webhooks;
    private final Clock clock;

    record Deliveries(
            Usage.DeliveryCounts deliveryCounts,
            Usage.QueueHealth queueHealth,
            String latestCursor,
            List<ObjectNode> recentEvents) {

        Deliveries shownTo(Caller caller) {
            return caller.holds(Rights.READ_EVENTS)
                    ? this
                    : new Deliveries(deliveryCounts, queueHealth, latestCursor, List.of());
        }
    }

    private record Parts(AppView app, ConsentCounts consent, KeyUsage keys, Deliveries deliveries) {}

    UsageSummaries(Pool database, ServiceClient.Factory clients, Clock clock) {
        this.database = database;
        this.tokens = clients.to("token");
        this.webhooks = clients.to("webhook");
        this.clock = clock;
    }

    /** With the rights as the protocol names them, and none of the fields that it does not know. */
    public Uni<Usage> forProtocol(App app, Caller caller, Rights shown) {
        return gather(app, caller).map(parts -> compose(parts, shown, null));
    }

    Uni<AppUsage> of(App app, Caller caller) {
        return gather(app, caller)
                .map(parts -> new AppUsage(
                        compose(
                                parts,
                                app.rights(),
                                new Usage.AuthFailures(
                                        Usage.AuthFailureCounts.of(parts.keys().failureCounts()),
                                        parts.keys().recentFailures())),
                        parts.keys().ignoredFields(),
                        parts.keys().otherRefusals()));
    }

    private Uni<Parts> gather(App app, Caller caller) {
        String target = "/internal/apps/" + app.id() + "/usage";
        return Uni.combine()
                .all()
                .unis(
                        ConsentCounts.of(app.id(), database),
                        tokens.get(target, KeyUsage.class),
                        webhooks.get(target + "?" + EventAccess.of(caller).asQuery(), Deliveries.class))
                .with((consent, keys, deliveries) -> new Parts(app.view(), consent, keys, deliveries.shownTo(caller)));
    }

    private Usage compose(Parts parts, Rights rights, Usage.@Nullable AuthFailures failures) {
        Instant now = clock.instant();
        return new Usage(
                parts.app().appId(),
                now,
                parts.app().status(),
                rights.scopes(),
                rights.capabilities(),
                parts.consent().grants(),
                parts.consent().subjects(),
                Usage.DelegatedExecutionSupport.OURS,
                parts.consent().requests(),
                parts.deliveries().deliveryCounts(),
                parts.deliveries().queueHealth(),
                TokenAudit.of(parts.app(), parts.keys(), now),
                parts.consent().audit(),
                Usage.AuthFailureCounts.of(parts.keys().failureCounts()),
                parts.keys().recentFailures(),
                parts.deliveries().latestCursor(),
                parts.deliveries().recentEvents(),
                failures);
    }
}
