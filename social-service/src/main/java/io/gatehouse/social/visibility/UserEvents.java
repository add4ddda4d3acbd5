package io.gatehouse.social.visibility;

import io.gatehouse.common.events.Change;
import io.gatehouse.common.events.Erasure;
import io.gatehouse.common.events.Topic;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.store.Transaction;
import io.gatehouse.social.visibility.UserEvent.Fact;
import io.smallrye.mutiny.Uni;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;

/** The one way out for the backbone's events. Each goes only to the apps in which all that it reveals is shown. */
public final class UserEvents {
    /** The empty id stands for any app that the user has not named. */
    private static final String REACH = """
            SELECT fact.position, by_default, ARRAY(
                SELECT app FROM jsonb_object_keys(p.privacy -> 'apps') app
                WHERE shows(p.user_id, p.privacy, fact.switch, app, NULL) <> by_default) AS exceptions
            FROM unnest($1::uuid[], $2::text[]) WITH ORDINALITY fact (user_id, switch, position)
            JOIN profiles p USING (user_id), shows(p.user_id, p.privacy, fact.switch, '', NULL) by_default""";

    private UserEvents() {}

    public static Uni<Void> publish(Transaction transaction, UserEvent event) {
        return publish(transaction, List.of(event));
    }

    public static Uni<Void> publish(Transaction transaction, List<UserEvent> events) {
        return reachOf(
                        transaction,
                        events.stream()
                                .flatMap(event -> event.reveals().stream())
                                .distinct()
                                .toList())
                .chain(reaches -> transaction.publish(events.stream()
                        .flatMap(event -> addressed(event, reaches).stream())
                        .toList()));
    }

    /** Whether each app that is shown the one thing is shown the other too. */
    public static Uni<Boolean> showsAlong(Transaction transaction, UserId user, Switch one, Switch other) {
        List<Fact> facts = List.of(new Fact(user, one), new Fact(user, other));
        return reachOf(transaction, facts)
                .map(reaches -> reachOfAll(facts, reaches).equals(reaches.get(facts.get(0))));
    }

    private static Uni<Map<Fact, Reach>> reachOf(Transaction transaction, List<Fact> facts) {
        return transaction
                .sql()
                .list(
                        REACH,
                        row -> Map.entry(
                                facts.get(row.getInteger("position") - 1),
                                new Reach(row.getBoolean("by_default"), Set.of(row.getArrayOfStrings("exceptions")))),
                        Sql.column(facts, UUID[]::new, Fact::about),
                        Sql.column(facts, String[]::new, fact -> fact.governedBy().field))
                .map(found -> found.stream().collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
    }

    private static Optional<Change> addressed(UserEvent event, Map<Fact, Reach> reaches) {
        Reach reach = reachOfAll(event.reveals(), reaches);
        Map<String, String> attributes = new TreeMap<>(reach.extensions());
        if (!event.erasureKeys().isEmpty()) {
            attributes.put(Erasure.KEYS_ATTRIBUTE, String.join(",", event.erasureKeys()));
        }
        return reach.equals(Reach.NOWHERE)
                ? Optional.empty()
                : Optional.of(new Change(
                        Topic.EVENTS,
                        event.type(),
                        event.user().toString(),
                        "user:" + event.user(),
                        event.data(),
                        attributes));
    }

    private static Reach reachOfAll(List<Fact> facts, Map<Fact, Reach> reaches) {
        return facts.stream()
                .map(fact -> reaches.getOrDefault(fact, Reach.NOWHERE))
                .reduce(Reach.EVERYWHERE, Reach::and);
    }
}
