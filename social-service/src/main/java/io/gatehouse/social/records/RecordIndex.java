package io.gatehouse.social.records;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Paging;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The index of members' records. It alone knows who wrote which, since the repository is the community's. */
@Singleton
class RecordIndex {
    private static final String IN_COLLECTION = "SELECT * FROM records WHERE community_did = $1 AND collection = $2 ";
    private static final String AT_KEY = " WHERE community_did = $1 AND collection = $2 AND rkey = $3";

    private final Sql sql;
    private final Codec codec;

    /** A key and its author. It has no record while the first write is under way, or after that failed. */
    record Slot(String authorDid, boolean takenIn, @Nullable CommunityRecord record) {

        @Nullable
        String cid() {
            return record == null ? null : record.cid();
        }
    }

    RecordIndex(Database database, Codec codec) {
        this.sql = database.sql();
        this.codec = codec;
    }

    Uni<Optional<Slot>> find(String did, RecordKey key) {
        return sql.first(
                "SELECT * FROM records" + AT_KEY,
                row -> new Slot(
                        row.getString("author_did"),
                        row.getBoolean("taken_in"),
                        row.getValue("cid") == null ? null : read(row)),
                did,
                key.collection(),
                key.rkey());
    }

    Uni<CommunityRecord> get(String did, RecordKey key) {
        return find(did, key).map(slot -> slot.map(Slot::record).orElseThrow(RecordIndex::notFound));
    }

    Uni<Page<CommunityRecord>> list(String did, String collection, PageRequest page) {
        return sql.list(
                        IN_COLLECTION + "AND cid IS NOT NULL AND id < $3 ORDER BY id DESC LIMIT $4",
                        row -> row,
                        did,
                        collection,
                        page.before(),
                        page.rowsToRead())
                .map(rows -> Paging.of(page, rows, this::read));
    }

    Uni<Integer> reserve(String did, RecordKey key, String authorDid) {
        return sql.change(
                "INSERT INTO records VALUES ($1, $2, $3, $4, $5)",
                did,
                key.collection(),
                key.rkey(),
                Ids.next(),
                authorDid);
    }

    /** Nothing in the repository proves who wrote a record, so it is the community's own. */
    Uni<Integer> takeIn(Transaction transaction, String did, RecordKey key) {
        return transaction
                .sql()
                .change(
                        "INSERT INTO records (community_did, collection, rkey, id, author_did, taken_in) VALUES ($1, $2, $3, $4, $1, true)",
                        did,
                        key.collection(),
                        key.rkey(),
                        Ids.next());
    }

    Uni<CommunityRecord> fill(Transaction transaction, String did, RecordKey key, String cid, ObjectNode value) {
        return transaction
                .sql()
                .one(
                        "UPDATE records SET cid = $4, value = $5" + AT_KEY + " RETURNING *",
                        this::read,
                        did,
                        key.collection(),
                        key.rkey(),
                        cid,
                        codec.text(value));
    }

    Uni<Integer> delete(Transaction transaction, String did, RecordKey key) {
        return transaction.sql().change("DELETE FROM records" + AT_KEY, did, key.collection(), key.rkey());
    }

    static ApiException notFound() {
        return ApiException.notFound("record_not_found", "There is no such record.");
    }

    private CommunityRecord read(Row row) {
        RecordKey key = new RecordKey(row.getString("collection"), row.getString("rkey"));
        return new CommunityRecord(
                key.uriIn(row.getString("community_did")),
                row.getString("cid"),
                key.collection(),
                key.rkey(),
                row.getString("author_did"),
                codec.read(row.getString("value"), ObjectNode.class));
    }
}
