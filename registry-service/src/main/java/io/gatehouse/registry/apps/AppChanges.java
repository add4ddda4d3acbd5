package io.gatehouse.registry.apps;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.Watermark;
import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Outbox;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.events.TopicEnd;
import io.gatehouse.registry.team.Member;
import io.gatehouse.registry.team.Team;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one way that an app changes: under its lock, with its audit entry and its event in the same transaction. */
@Singleton
public class AppChanges {

    private final ChangeNotifier notifier;
    private final Watermarks watermarks;
    private final AuditLog audit;
    private final Outbox outbox;
    private final Codec codec;
    private final Clock clock;

    /** The watermark is there if the app may now see more. */
    public record Changed(App app, @Nullable Watermark watermark) {}

    private record Replaced(List<Member> from, List<Member> to) {}

    AppChanges(
            ChangeNotifier notifier, Watermarks watermarks, AuditLog audit, Outbox outbox, Codec codec, Clock clock) {
        this.notifier = notifier;
        this.watermarks = watermarks;
        this.audit = audit;
        this.outbox = outbox;
        this.codec = codec;
        this.clock = clock;
    }

    /** Commits the change and has it enforced. Repeating one that has committed only enforces it again. */
    public Uni<App> apply(Supplier<Uni<App>> locked, String action, Cause cause, Consumer<App> change) {
        return commit(locked, action, cause, Optional.empty(), change).chain(this::enforce);
    }

    /** The same, for a change that may let the app see more. */
    public Uni<App> applyWidening(Supplier<Uni<App>> locked, String action, Cause cause, Consumer<App> change) {
        return watermarks
                .endOfEvents()
                .chain(end -> commit(locked, action, cause, end, change))
                .chain(this::enforce);
    }

    public Uni<Changed> commit(
            Supplier<Uni<App>> locked,
            String action,
            Cause cause,
            Optional<TopicEnd> endOfEvents,
            Consumer<App> change) {
        return outbox.inTransaction(() -> locked.get().chain(app -> {
                    ObjectNode before = stateOf(app);
                    AppSnapshot was = app.snapshot();
                    Team team = app.team();
                    change.accept(app);
                    Changed changed = new Changed(
                            app,
                            Watermark.gainedBy(was, app.snapshot())
                                    .map(gained -> new Watermark(endOfEvents.orElseThrow(Watermarks::missing), gained))
                                    .orElse(null));
                    return record(
                                    changed,
                                    action,
                                    cause,
                                    differences(before, stateOf(app)).setAll(differences(team, app.team())))
                            .replaceWith(changed);
                }))
                .onFailure()
                .transform(Apps::explainConflict);
    }

    private Uni<App> enforce(Changed changed) {
        return notifier.enforce(changed.app().snapshot(), changed.watermark()).replaceWith(changed.app());
    }

    private Uni<Void> record(Changed changed, String action, Cause cause, ObjectNode differences) {
        if (differences.isEmpty()) {
            return Uni.createFrom().voidItem();
        }
        App app = changed.app();
        app.touch(clock.instant());
        return audit.add(app.id(), cause, action, differences)
                .chain(() -> outbox.add(Change.ofApp(Topic.APPS, "app.updated", app.id(), app.snapshot())
                        .with(Watermark.attributesOf(changed.watermark()))));
    }

    private ObjectNode stateOf(App app) {
        return codec.tree(app.view())
                .put("revokedByOperator", app.revokedByOperator())
                .putPOJO("rateLimit", app.snapshot().rateLimit());
    }

    /** Only the entries that changed, since a team is long. */
    private ObjectNode differences(Team before, Team after) {
        return codec.tree(
                before.equals(after)
                        ? Map.of()
                        : Map.of("members", new Replaced(before.beyond(after), after.beyond(before))));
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
