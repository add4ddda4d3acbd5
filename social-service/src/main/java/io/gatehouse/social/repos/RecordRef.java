package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.JsonNode;

/** One version of a record in a repository. */
public record RecordRef(String uri, String cid) {
    static RecordRef in(JsonNode answer) {
        String uri = answer.path("uri").asText();
        String cid = answer.path("cid").asText();
        if (!uri.matches("at://[!-~]{1,4096}") || !cid.matches("[a-zA-Z0-9+=]{8,256}")) {
            throw XrpcAnswer.outage("The PDS answered without the record's URI and CID.");
        }
        return new RecordRef(uri, cid);
    }
}
