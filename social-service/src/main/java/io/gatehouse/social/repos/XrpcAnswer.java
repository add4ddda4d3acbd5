package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.outbound.AskedWait;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;

/** What a PDS said. A body that is not JSON reads as one with no fields. */
record XrpcAnswer(int status, MultiMap headers, JsonNode body) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration USUAL_WAIT = Duration.ofSeconds(5);

    static XrpcAnswer of(int status, MultiMap headers, Buffer body) {
        try {
            return new XrpcAnswer(status, headers, JSON.readTree(body.getBytes()));
        } catch (IOException notJson) {
            return new XrpcAnswer(status, headers, MissingNode.getInstance());
        }
    }

    static ApiException outage(String sentence) {
        return ApiException.unavailable("pds_unavailable", sentence, USUAL_WAIT);
    }

    boolean succeeded() {
        return status == 200;
    }

    boolean isError(String name) {
        return status == 400 && body.path("error").asText().equals(name);
    }

    /** The reference PDS answers an expired or revoked token with 400. */
    boolean refusesToken() {
        return status == 401 || isError("ExpiredToken") || isError("InvalidToken");
    }

    XrpcAnswer requireAvailable(Instant now) {
        if (status == 429 || status >= 500) {
            String why = status == 429 ? "is limiting our requests" : "answered with status " + status;
            throw ApiException.unavailable(
                    "pds_unavailable",
                    "The PDS " + why + ". Try again later.",
                    AskedWait.in(headers, now).orElse(USUAL_WAIT));
        }
        return this;
    }

    /** A PDS answers these with 401 too, though nothing is wrong with the password or the token. */
    void requireActiveAccount() {
        if (!succeeded()
                && body.path("error").asText().matches("(Account|Repo)(Takedown|Takendown|Deactivated|Suspended)")) {
            throw ApiException.conflict(
                    "account_inactive", "The PDS says that the account is not active: " + complaint());
        }
    }

    JsonNode output() {
        requireActiveAccount();
        if (isError("InvalidSwap")) {
            throw ApiException.conflict(
                    "record_changed", "Another client has just changed the record. Read it, and try again.");
        }
        if (!succeeded()) {
            throw ApiException.badRequest(
                    "pds_refused", "The PDS refused with status %d: %s".formatted(status, complaint()));
        }
        return body;
    }

    /** Its own words, made short and plain enough for an error. */
    String complaint() {
        String words = body.path("message")
                .asText(body.path("error").asText("no reason given"))
                .replaceAll("[^ -~]", "?");
        return '"' + words.substring(0, Math.min(words.length(), 200)) + '"';
    }
}
