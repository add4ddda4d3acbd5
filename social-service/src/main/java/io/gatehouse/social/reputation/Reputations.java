package io.gatehouse.social.reputation;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.callers.Actor;
import io.gatehouse.social.profiles.Profiles;
import io.gatehouse.social.store.Database;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads reputations, as far as a reader may see them. */
@Singleton
public class Reputations {

    private static final String READ = "SELECT * FROM visible_reputations($1, $2) WHERE user_id = $3";
    private static final String EXPERTISE =
            "SELECT topic, karma FROM expertise WHERE user_id = $1 AND karma > 0 ORDER BY karma DESC, topic LIMIT 100";

    private final Sql sql;
    private final Clock clock;

    Reputations(Database database, Clock clock) {
        this.sql = database.sql();
        this.clock = clock;
    }

    public Uni<UserReputation> get(UserId user, Actor reader) {
        return find(sql, user, reader)
                .chain(row -> TrustSources.of(sql, user)
                        .chain(sources -> expertiseOf(user).map(expertise -> shown(row, sources, expertise))));
    }

    /** Without the trust score and the expertise, which take a query each. */
    Uni<ReputationResource.Reputation> karmaAndBadges(UserId user, Actor reader) {
        return find(sql, user, reader)
                .map(row -> row.getBoolean("shows_karma")
                        ? new ReputationResource.Reputation(
                                row.getLong("karma"), List.of(row.getArrayOfStrings("badges")))
                        : new ReputationResource.Reputation(null, null));
    }

    /** Fails for a user who shows the reader nothing, as for one who does not exist. */
    static Uni<Row> find(Sql from, UserId user, Actor reader) {
        return from.first(READ, row -> row, reader.readsIn(), reader.idIfAny(), user)
                .map(found -> found.orElseThrow(Profiles::notFound));
    }

    private Uni<Map<String, Long>> expertiseOf(UserId user) {
        return sql.list(EXPERTISE, row -> row, user).map(rows -> {
            Map<String, Long> highestFirst = new LinkedHashMap<>();
            rows.forEach(row -> highestFirst.put(row.getString("topic"), row.getLong("karma")));
            return highestFirst;
        });
    }

    private UserReputation shown(Row row, List<TrustScore.Source> sources, Map<String, Long> expertise) {
        Map<String, Long> topics = row.getBoolean("shows_expertise") ? expertise : null;
        if (!row.getBoolean("shows_karma")) {
            return new UserReputation(null, null, null, topics);
        }
        Duration age = Duration.between(Sql.instant(row, "created_at"), clock.instant());
        return new UserReputation(
                row.getLong("karma"), List.of(row.getArrayOfStrings("badges")), TrustScore.of(age, sources), topics);
    }
}
