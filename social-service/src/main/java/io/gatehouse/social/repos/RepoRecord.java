package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/** A record as its repository has it. */
public record RepoRecord(RecordKey key, RecordRef ref, ObjectNode value) {
    /** The URI is ours, and not whatever the server claims. */
    static RepoRecord in(JsonNode answer, String repo, RecordKey key) {
        if (!(answer.path("value") instanceof ObjectNode value)) {
            throw XrpcAnswer.outage("The PDS answered without the record's value.");
        }
        return new RepoRecord(
                key, new RecordRef(key.uriIn(repo), RecordRef.in(answer).cid()), value);
    }
}
