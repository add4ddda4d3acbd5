package io.gatehouse.webhook.erasure;

import io.gatehouse.common.stores.NamedSql;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;

/**
 * Events that an earlier release stored without their subjects. Each UUID and DID in the data stands in for the subject,
 * as does the user of an event that is for one user. They are indexed once, so that no later erasure reads them all.
 */
final class UnkeyedEvents {
    private static final int BATCH = 200;

    /** Bounds a step, whatever the data holds. */
    private static final int MOST_NAMES = 100;

    private static final String NAME = "\"([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}|did:[a-z]+:[A-Za-z0-9._:%-]+)\"";

    private static final NamedSql KEY =
            NamedSql.of("""
            WITH keyed AS (
                UPDATE events SET erasure_keys = ARRAY(
                    SELECT subject_key((audience).users[1]::text) WHERE cardinality((audience).users) = 1
                    UNION
                    (SELECT subject_key(found[1]) FROM regexp_matches(convert_from(data, 'UTF8'), #{name}, 'g') found
                     LIMIT #{most_names}))
                WHERE starts_with(#{key}, subject_key('')) AND position = ANY (ARRAY(
                    SELECT position FROM events
                    WHERE subject IS NULL AND erasure_keys IS NULL
                        AND erasure_tag(source, '') BETWEEN erasure_tag(#{source}, '') AND erasure_tag(#{source}, '')
                    ORDER BY erasure_tag(source, ''), position LIMIT #{limit} FOR NO KEY UPDATE))
                RETURNING position, source, erasure_keys),
            filed AS (
                INSERT INTO event_keys (tag, position)
                SELECT DISTINCT erasure_tag(source, key), position FROM keyed, unnest(erasure_keys) AS key)
            SELECT count(*)::integer FROM keyed""").with("name", NAME).with("most_names", MOST_NAMES).with("limit", BATCH);

    private UnkeyedEvents() {}

    /** Gives keys to some of a source's, if the erasure with this key is by subject, and says to how many. */
    static Uni<Integer> keySome(Sql steps, String source, String key) {
        return steps.one(KEY.with("source", source).with("key", key), row -> row.getInteger(0));
    }
}
