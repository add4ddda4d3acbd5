package io.gatehouse.registry.apps;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The one way that an app changes: under its lock, with its audit entry and its event in the same transaction. */
@Singleton
public class AppChanges {

    private final ChangeNotifier notifier;
    private final AuditLog audit;
    private final Outbox outbox;
    private final Codec codec;
    private final Clock clock;

    AppChanges(ChangeNotifier notifier, AuditLog audit, Outbox outbox, Codec codec, Clock clock) {
        this.notifier = notifier;
        this.audit = audit;
        this.outbox = outbox;
        this.codec = codec;
        this.clock = clock;
    }

    /** Commits the change and has it enforced. Repeating one that has committed only enforces it again. */
    public Uni<App> apply(Supplier<Uni<App>> locked, String action, Cause cause, Consumer<App> change) {
        return commit(locked, action, cause, change).call(app -> notifier.enforce(app.snapshot()));
    }

    public Uni<App> commit(Supplier<Uni<App>> locked, String action, Cause cause, Consumer<App> change) {
        return outbox.inTransaction(() -> locked.get().call(app -> {
                    ObjectNode before = stateOf(app);
                    change.accept(app);
                    return record(app, action, cause, differences(before, stateOf(app)));
                }))
                .onFailure()
                .transform(Apps::explainConflict);
    }

    private Uni<Void> record(App app, String action, Cause cause, ObjectNode differences) {
        if (differences.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        app.touch(clock.instant());
        return audit.add(app.id(), cause, action, differences)
                .chain(() -> outbox.add(Change.ofApp(Topic.APPS, "app.updated", app.id(), app.snapshot())));
    }

    private ObjectNode stateOf(App app) {
        return codec.tree(app.view())
                .put("revokedByOperator", app.revokedByOperator())
                .putPOJO("rateLimit", app.snapshot().rateLimit());
    }

    /** Each field that changed, as {@code {from, to}}. */
    private static ObjectNode differences(ObjectNode before, ObjectNode after) {
        ObjectNode differences = after.objectNode();
        after.properties().stream()
                .filter(field -> !field.getValue().equals(before.get(field.getKey())))
                .forEach(field -> differences
                        .putObject(field.getKey())
                        .<ObjectNode>set("from", before.get(field.getKey()))
                        .set("to", field.getValue()));
        return differences;
    }
}
