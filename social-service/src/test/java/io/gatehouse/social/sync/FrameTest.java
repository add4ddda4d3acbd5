package io.gatehouse.social.sync;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import io.gatehouse.social.accounts.Check;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FrameTest {
    private static final String DID = "did:web:gardeners.test";

    @Test
    void aCommitCallsForACheckOfEachValidPath() throws IOException {
        var ops = Stream.of("com.example.post/one", Lexicons.MEMBERSHIP + "/two", "no path", "com.example.post/..")
                .map(path -> Map.of("path", path))
                .toList();

        assertThat(frame("#commit", Map.of("repo", DID, "seq", 7, "ops", ops, "blocks", new byte[9])))
                .isEqualTo(new Frame(
                        7L,
                        List.of(
                                Check.ofRecord(DID, new RecordKey("com.example.post", "one")),
                                Check.of(DID, Check.Kind.CLAIMS)),
                        Frame.Continuity.WHOLE));
    }

    @ParameterizedTest
    @CsvSource({"identity, IDENTITY", "account, IDENTITY", "sync, ACCOUNT"})
    void newsOfAnAccountCallsForALookAtIt(String type, Check.Kind kind) throws IOException {
        assertThat(frame("#" + type, Map.of("did", DID, "seq", 1)).hints()).containsExactly(Check.of(DID, kind));
    }

    @Test
    void anUnknownTypeOrABadDidOnlyMovesTheCursor() throws IOException {
        assertThat(List.of(
                        frame("#new", Map.of("did", DID, "seq", 3)), frame("#account", Map.of("did", "x\0", "seq", 3))))
                .containsOnly(new Frame(3L, List.of(), Frame.Continuity.WHOLE));
    }

    @Test
    void whatCannotBeReadOrHasExpiredIsAGap() throws IOException {
        assertThat(List.of(
                        Frame.ofCbor(new byte[] {(byte) 0xa2, 1}),
                        Frame.ofJetstream("{"),
                        frame("#info", Map.of("name", "OutdatedCursor"))))
                .extracting(Frame::continuity)
                .containsOnly(Frame.Continuity.GAP);
        assertThat(cbor(Map.of("op", -1), Map.of("error", "FutureCursor")).continuity())
                .isEqualTo(Frame.Continuity.FUTURE_CURSOR);
    }

    private static Frame frame(String type, Map<String, ?> body) throws IOException {
        return cbor(Map.of("op", 1, "t", type), body);
    }

    private static Frame cbor(Map<String, ?> header, Map<String, ?> body) throws IOException {
        var mapper = new CBORMapper();
        return Frame.ofCbor(Buffer.buffer(mapper.writeValueAsBytes(header))
                .appendBytes(mapper.writeValueAsBytes(body))
                .getBytes());
    }
}
