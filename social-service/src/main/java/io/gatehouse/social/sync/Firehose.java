package io.gatehouse.social.sync;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.outbound.OutboundSockets;
import io.gatehouse.common.outbound.OutboundUrl;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.accounts.Check;
import io.gatehouse.social.accounts.Checks;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.quarkus.logging.Log;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Listens to event streams. A cursor moves only once the checks that its hints call for are stored. */
@Startup
@Singleton
class Firehose {

    private static final int MOST_STREAMS = 1_000;
    private static final int NEW_AT_ONCE = 20;
    private static final int FAILURES_WORTH_A_WARNING = 3;
    private static final String FOLLOWED = """
            SELECT did, EXISTS (SELECT FROM community_accounts c WHERE c.did = a.did) AS is_community
            FROM accounts a WHERE did = ANY ($1)""";

    private final Map<String, Held> streams = new ConcurrentHashMap<>();
    private final Cursors cursors;
    private final Checks checks;
    private final Rechecks rechecks;
    private final OutboundSockets sockets;
    private final Sql sql;
    private final Clock clock;
    private final Context home;
    private final BackgroundTask task;

    private record Held(Subscription subscription, @Nullable Long savedSeq) {}

    Firehose(
            Cursors cursors,
            Checks checks,
            Rechecks rechecks,
            OutboundSockets sockets,
            Database database,
            Clock clock,
            Vertx vertx) {
        this.cursors = cursors;
        this.checks = checks;
        this.rechecks = rechecks;
        this.sockets = sockets;
        this.sql = database.sql();
        this.clock = clock;
        this.home = vertx.getOrCreateContext();
        this.task = new BackgroundTask("Listening to event streams", vertx, Duration.ofSeconds(1), this::tend);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
        List.copyOf(streams.keySet()).forEach(this::drop);
    }

    private Uni<Void> tend() {
        List<String> open = List.copyOf(streams.keySet());
        return Steps.when(
                        !open.isEmpty(),
                        () -> cursors.renew(open)
                                .invoke(kept -> open.stream()
                                        .filter(source -> !kept.contains(source))
                                        .forEach(this::drop)))
                .chain(() ->
                        Steps.each(Map.copyOf(streams).entrySet(), entry -> flush(entry.getKey(), entry.getValue())))
                .chain(() -> cursors.take(Math.max(0, Math.min(NEW_AT_ONCE, MOST_STREAMS - streams.size()))))
                .invoke(taken -> taken.forEach(this::open))
                .replaceWithVoid();
    }

    private void open(Cursors.Cursor cursor) {
        drop(cursor.source());
        Subscription subscription = new Subscription(cursor.seq(), clock);
        streams.put(cursor.source(), new Held(subscription, cursor.seq()));
        Uni.createFrom()
                .deferred(() -> sockets.open(OutboundUrl.parse(cursors.urlOf(cursor)), home))
                .subscribe()
                .with(subscription::opened, subscription::failed);
    }

    /** If the hints cannot be stored, the stream is read again from its stored cursor. */
    private Uni<Void> flush(String source, Held stream) {
        Subscription.Batch batch = stream.subscription().drain();
        return keep(batch.hints())
                .chain(() ->
                        Steps.when(batch.gap(), () -> rechecks.bringForward(cursors.coversEveryPds() ? null : source)))
                .chain(() -> Steps.when(
                        !Objects.equals(batch.seq(), stream.savedSeq()), () -> cursors.save(source, batch.seq())))
                .invoke(() -> streams.replace(source, new Held(stream.subscription(), batch.seq())))
                .chain(() -> Steps.when(batch.ended(), () -> release(source, stream.subscription())))
                .onFailure()
                .invoke(() -> drop(source));
    }

    private Uni<Integer> release(String source, Subscription ended) {
        drop(source);
        return cursors.release(source, ended.hasLasted()).invoke(failures -> {
            if (failures == FAILURES_WORTH_A_WARNING) {
                Log.warnf(
                        "The event stream of %s cannot be read, so changes there are found only by the slow re-check: %s",
                        source, ended.cause());
            }
        });
    }

    /** Most of a stream is about accounts that are nothing to us, and of a user's records only their claims count. */
    private Uni<Void> keep(List<Check> hints) {
        String[] dids = hints.stream().map(Check::did).distinct().toArray(String[]::new);
        return Steps.when(
                dids.length > 0,
                () -> sql.list(
                                FOLLOWED,
                                row -> Map.entry(row.getString("did"), row.getBoolean("is_community")),
                                (Object) dids)
                        .map(rows -> rows.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)))
                        .chain(followed -> checks.add(
                                hints.stream()
                                        .filter(hint -> hint.kind() == Check.Kind.RECORD
                                                ? followed.getOrDefault(hint.did(), false)
                                                : followed.containsKey(hint.did()))
                                        .toList(),
                                true)));
    }

    private void drop(String source) {
        Held stream = streams.remove(source);
        if (stream != null) {
            stream.subscription().end();
        }
    }
}
