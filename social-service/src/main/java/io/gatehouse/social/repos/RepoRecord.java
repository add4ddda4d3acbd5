package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.JsonNode;

public record RepoRecord(RecordRef ref, JsonNode value) {
    static RepoRecord in(JsonNode answer) {
        return new RepoRecord(RecordRef.in(answer), answer.path("value"));
    }
}
