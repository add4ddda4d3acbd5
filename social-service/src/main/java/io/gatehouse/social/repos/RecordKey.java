package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.ids.Nsid;
import io.gatehouse.common.ids.UserId;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a record lies in a repository. */
public record RecordKey(String collection, String rkey) {
    public static RecordKey self(String collection) {
        return new RecordKey(collection, "self");
    }

    public static RecordKey tid(String collection, Instant now) {
        return new RecordKey(collection, RecordKeys.at(now));
    }

    /** From {@code collection/rkey}, or an AT URI that ends so. Empty if that is not valid. */
    public static Optional<RecordKey> parse(String path) {
        String[] parts = path.split("/", -1);
        int last = parts.length - 1;
        return last > 0 && Nsid.isValid(parts[last - 1]) && RecordKeys.isValid(parts[last])
                ? Optional.of(new RecordKey(parts[last - 1], parts[last]))
                : Optional.empty();
    }

    /** The key that earlier releases gave a record about this DID. */
    public static RecordKey about(String did, String collection) {
        return new RecordKey(collection, UserId.ofDid(did).toString());
    }

    public String path() {
        return collection + "/" + rkey;
    }

    public String uriIn(String repo) {
        return "at://" + repo + "/" + path();
    }

    Map<String, String> in(String repo) {
        return Map.of("repo", repo, "collection", collection, "rkey", rkey);
    }

    /** The input of a write that holds only while the record has this CID, or with none, while there is no record. */
    ObjectNode swapIn(String repo, @Nullable String cid, ObjectNode record) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("repo", repo)
                .put("collection", collection)
                .put("rkey", rkey)
                .put("swapRecord", cid)
                .set("record", record.deepCopy().put("$type", collection));
    }
}
