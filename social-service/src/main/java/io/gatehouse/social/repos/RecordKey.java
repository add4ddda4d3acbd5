package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.ids.UserId;
import java.util.Map;

/** Where a record lies in a repository. */
public record RecordKey(String collection, String rkey) {
    public static RecordKey self(String collection) {
        return new RecordKey(collection, "self");
    }

    /** The same on every attempt, so that a retry replaces what a failed one wrote. A DID itself is not always a valid key. */
    public static RecordKey about(String did, String collection) {
        return new RecordKey(collection, UserId.ofDid(did).toString());
    }

    public String uriIn(String repo) {
        return "at://" + repo + "/" + collection + "/" + rkey;
    }

    Map<String, String> in(String repo) {
        return Map.of("repo", repo, "collection", collection, "rkey", rkey);
    }

    Map<String, Object> in(String repo, ObjectNode record) {
        return Map.of(
                "repo",
                repo,
                "collection",
                collection,
                "rkey",
                rkey,
                "record",
                record.deepCopy().put("$type", collection));
    }
}
