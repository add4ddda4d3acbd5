package io.gatehouse.social.sync;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import io.gatehouse.social.accounts.Accounts;
import io.gatehouse.social.accounts.Check;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One message of an event stream, as the checks that it calls for: https://atproto.com/specs/event-stream
 * Nothing that it claims is believed, so its blocks and signature are not looked at.
 *
 * @param seq the cursor from which to go on
 */
record Frame(@Nullable Long seq, List<Check> hints, Continuity continuity) {

    private static final ObjectMapper CBOR = new CBORMapper();
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Frame GAP = new Frame(null, List.of(), Continuity.GAP);

    enum Continuity {
        WHOLE,
        /** Something was missed. */
        GAP,
        /** The server has never been as far as our cursor. */
        FUTURE_CURSOR
    }

    /** From {@code com.atproto.sync.subscribeRepos}: a header and a body, each in CBOR. */
    static Frame ofCbor(byte[] message) {
        try (MappingIterator<JsonNode> parts = CBOR.readerFor(JsonNode.class).readValues(message)) {
            List<JsonNode> both = parts.readAll();
            return both.size() == 2 ? of(both.get(0), both.get(1)) : GAP;
        } catch (IOException unreadable) {
            return GAP;
        }
    }

    static Frame ofJetstream(String message) {
        try {
            JsonNode event = JSON.readTree(message);
            String did = event.path("did").asText();
            String path = event.at("/commit/collection").asText() + "/"
                    + event.at("/commit/rkey").asText();
            return about(
                    did,
                    event.path("time_us"),
                    event.path("kind").asText().equals("commit")
                            ? ofPath(did, path)
                            : Stream.of(Check.of(did, Check.Kind.IDENTITY)));
        } catch (IOException unreadable) {
            return GAP;
        }
    }

    private static Frame of(JsonNode header, JsonNode body) {
        if (header.path("op").asInt() == -1) {
            boolean ahead = body.path("error").asText().equals("FutureCursor");
            return new Frame(null, List.of(), ahead ? Continuity.FUTURE_CURSOR : Continuity.WHOLE);
        }
        String did = body.path(body.has("repo") ? "repo" : "did").asText();
        JsonNode seq = body.path("seq");
        Stream<Check> everything = Stream.of(Check.of(did, Check.Kind.ACCOUNT));
        return switch (header.path("t").asText()) {
            case "#commit" ->
                about(
                        did,
                        seq,
                        body.path("tooBig").asBoolean()
                                ? everything
                                : body.path("ops")
                                        .valueStream()
                                        .flatMap(op ->
                                                ofPath(did, op.path("path").asText())));
            case "#identity", "#account" -> about(did, seq, Stream.of(Check.of(did, Check.Kind.IDENTITY)));
            case "#sync" -> about(did, seq, everything);
            case "#info" -> body.path("name").asText().equals("OutdatedCursor") ? GAP : about(did, seq, Stream.empty());
            default -> about(did, seq, Stream.empty());
        };
    }

    private static Stream<Check> ofPath(String did, String path) {
        return RecordKey.parse(path).stream()
                .map(key -> key.collection().equals(Lexicons.MEMBERSHIP)
                        ? Check.of(did, Check.Kind.CLAIMS)
                        : Check.ofRecord(did, key));
    }

    private static Frame about(String did, JsonNode seq, Stream<Check> hints) {
        return new Frame(
                seq.isIntegralNumber() && seq.canConvertToLong() && seq.asLong() >= 0 ? seq.asLong() : null,
                Accounts.isDid(did) ? hints.toList() : List.of(),
                Continuity.WHOLE);
    }
}
