package io.gatehouse.social.sync;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.accounts.Check;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.repos.RepoReader;
import io.gatehouse.social.store.Database;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Compares a community's collections with the index, a page at a time. A page's check carries its own cursor. */
@Singleton
class Pages {

    private static final int MOST_INDEXED = 1_000;
    private static final String IN_RANGE = """
            SELECT rkey, cid FROM %s WHERE community_did = $1 AND %s AND cid IS NOT NULL
                AND rkey COLLATE "C" > $3 AND rkey COLLATE "C" <= $4
            ORDER BY rkey COLLATE "C" LIMIT $5""";

    /** Sorts after every record key. */
    private static final String END = "\u007f";

    private final Sql sql;
    private final RepoReader reader;

    /** The PDS's cursor means nothing to us, so the last key that was compared goes with it. */
    private record Place(String collection, String after, String cursor) {

        static Place of(String subject) {
            String[] parts = subject.split(" ", -1);
            return new Place(parts[0], parts[1], parts[2]);
        }

        Check in(String did) {
            return new Check(did, Check.Kind.PAGE, String.join(" ", collection, after, cursor));
        }
    }

    Pages(Database database, RepoReader reader) {
        this.sql = database.sql();
        this.reader = reader;
    }

    /** The first page of each collection that either side has. */
    Uni<List<Check>> first(String did) {
        return reader.collections(did)
                .chain(theirs -> sql.list(
                                "SELECT DISTINCT collection FROM records WHERE community_did = $1",
                                row -> row.getString("collection"),
                                did)
                        .map(ours -> Stream.concat(
                                        Stream.concat(theirs.stream(), ours.stream())
                                                .filter(name -> !Lexicons.isReserved(name)),
                                        Stream.of(Lexicons.PROOF))
                                .map(collection -> new Place(collection, "", "").in(did))
                                .toList()));
    }

    /** Gives a check for each record that differs, and one for the next page. */
    Uni<List<Check>> compare(String did, String subject) {
        Place place = Place.of(subject);
        return reader.page(did, place.collection(), place.cursor().isEmpty() ? null : place.cursor())
                .chain(page -> {
                    TreeMap<String, String> theirs = new TreeMap<>();
                    page.items()
                            .forEach(record ->
                                    theirs.put(record.key().rkey(), record.ref().cid()));
                    // A server whose pages do not move on would be read for ever.
                    String next = theirs.higherKey(place.after()) == null ? null : page.cursor();
                    String last = next == null ? END : theirs.lastKey();
                    return indexed(did, place, last).map(ours -> {
                        boolean cut = ours.size() == MOST_INDEXED;
                        String upTo = cut ? ours.lastKey() : last;
                        List<Check> found = new ArrayList<>();
                        Stream.concat(
                                        theirs.keySet().stream().filter(rkey -> rkey.compareTo(upTo) <= 0),
                                        ours.keySet().stream())
                                .filter(rkey -> !Objects.equals(theirs.get(rkey), ours.get(rkey)))
                                .forEach(rkey ->
                                        found.add(Check.ofRecord(did, new RecordKey(place.collection(), rkey))));
                        if (cut || next != null) {
                            found.add(new Place(place.collection(), upTo, cut ? place.cursor() : requireNonNull(next))
                                    .in(did));
                        }
                        return found;
                    });
                });
    }

    private Uni<SortedMap<String, String>> indexed(String did, Place place, String last) {
        String statement = place.collection().equals(Lexicons.PROOF)
                ? IN_RANGE.formatted("proofs", "$2::text IS NOT NULL")
                : IN_RANGE.formatted("records", "collection = $2");
        return sql.list(statement, row -> row, did, place.collection(), place.after(), last, MOST_INDEXED)
                .map(rows -> {
                    TreeMap<String, String> cids = new TreeMap<>();
                    rows.forEach(row -> cids.put(row.getString("rkey"), row.getString("cid")));
                    return cids;
                });
    }
}
