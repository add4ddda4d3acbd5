package io.gatehouse.social.members;

import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.store.Database;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Which proof in a community's repository is about whom. It says only where to read. */
@Singleton
class ProofIndex {

    private static final String AT_KEY = " WHERE community_did = $1 AND rkey = $2";
    private static final String SAVE = """
            INSERT INTO proofs VALUES ($1, $2, $3, $4)
            ON CONFLICT (community_did, rkey) DO UPDATE SET member_did = $3, cid = $4""";

    private final Sql sql;

    /** A key that is only reserved is that of a write which may or may not have got through. */
    record Entry(RecordKey key, boolean reserved) {}

    ProofIndex(Database database) {
        this.sql = database.sql();
    }

    Uni<List<Entry>> about(String communityDid, String memberDid) {
        return sql.list(
                "SELECT rkey, cid FROM proofs WHERE member_did = $2 AND community_did = $1",
                row -> new Entry(new RecordKey(Lexicons.PROOF, row.getString("rkey")), row.getValue("cid") == null),
                communityDid,
                memberDid);
    }

    Uni<Optional<String>> memberAt(String communityDid, RecordKey key) {
        return sql.first(
                "SELECT member_did FROM proofs" + AT_KEY, row -> row.getString("member_did"), communityDid, key.rkey());
    }

    Uni<List<String>> communitiesOf(String memberDid) {
        return sql.list(
                "SELECT community_did FROM proofs WHERE member_did = $1",
                row -> row.getString("community_did"),
                memberDid);
    }

    /** With no CID, it reserves the key. */
    Uni<Integer> save(String communityDid, RecordKey key, String memberDid, @Nullable String cid) {
        return sql.change(SAVE, communityDid, key.rkey(), memberDid, cid);
    }

    Uni<Integer> delete(String communityDid, RecordKey key, String memberDid) {
        return sql.change("DELETE FROM proofs" + AT_KEY + " AND member_did = $3", communityDid, key.rkey(), memberDid);
    }
}
