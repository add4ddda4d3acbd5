package io.gatehouse.registry.copies;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.apps.CopyVersion;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.apps.ChangeNotifier;
import io.gatehouse.registry.consent.Grants;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Mends one copy that differs from our record. A record that has changed meanwhile is left to the next pass. */
@Singleton
class Mending {
    private final Apps apps;
    private final Grants grants;
    private final LostChanges lost;
    private final Map<String, Counter> mended;

    record Follower(String name, ServiceClient client) {}

    Mending(Apps apps, Grants grants, LostChanges lost, MeterRegistry meters) {
        this.apps = apps;
        this.grants = grants;
        this.lost = lost;
        this.mended = Stream.of("token", "webhook")
                .collect(Collectors.toMap(
                        name -> name,
                        name -> meters.counter("gatehouse.copies.mended", "follower", name + "-service")));
    }

    Uni<?> app(Follower follower, CopyVersion record, @Nullable CopyVersion copy) {
        return apps.snapshot(new AppId(record.id()))
                .chain(found -> found.filter(app -> app.version() == record.version())
                        .map(app -> mend(
                                follower,
                                record,
                                copy,
                                ChangeNotifier.pathOf(app),
                                app,
                                ahead -> lost.pass(app, ahead)))
                        .orElseGet(Uni.createFrom()::voidItem));
    }

    Uni<?> grant(Follower follower, CopyVersion record, @Nullable CopyVersion copy) {
        return grants.snapshot(UUID.fromString(record.id()))
                .chain(found -> found.filter(grant -> grant.version() == record.version())
                        .map(grant -> mend(
                                follower,
                                record,
                                copy,
                                ChangeNotifier.pathOf(grant),
                                grant,
                                ahead -> lost.pass(grant, ahead)))
                        .orElseGet(Uni.createFrom()::voidItem));
    }

    private Uni<Void> mend(
            Follower follower,
            CopyVersion record,
            @Nullable CopyVersion copy,
            String path,
            Object snapshot,
            Function<CopyVersion, Uni<Void>> pass) {
        Uni<Void> mending = Difference.between(record, copy) == Difference.AHEAD
                ? pass.apply(requireNonNull(copy))
                : follower.client().tell(HttpMethod.PUT, path, snapshot);
        return mending.invoke(() -> {
            requireNonNull(mended.get(follower.name())).increment();
            Log.warnf("Mended a copy in %s-service: it had %s, and the registry %s", follower.name(), copy, record);
        });
    }
}
