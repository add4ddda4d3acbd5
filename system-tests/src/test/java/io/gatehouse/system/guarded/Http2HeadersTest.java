package io.gatehouse.system.guarded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Speaks HTTP/2 over a bare socket, because no client will send such a header. */
class Http2HeadersTest {
    private static final int DATA = 0;
    private static final int HEADERS = 1;
    private static final int SETTINGS = 4;
    private static final int ENDS_HEADERS_AND_STREAM = 5;

    private final Api.App app = Api.registerApp();

    @AutoClose
    private final Receiver upstream = new Receiver(Stack.shared().port(70)).replying(Reply.of(200, "served"));

    @ParameterizedTest
    @ValueSource(chars = {0, 1, '\n', 0x7F})
    void aControlCharacterInAHeaderIsRefusedBeforeTheUpstreamIsCalled(char control) throws IOException {
        assertThat(answerTo("gr" + control + "een")).contains("invalid_header", "x-colour");
        assertThat(upstream.requests()).isEmpty();
    }

    @Test
    void anOrdinaryHeaderIsPassedOn() throws IOException {
        assertThat(answerTo("light green")).isEqualTo("served");
        assertThat(upstream.awaitFirst().header("X-Colour")).isEqualTo("light green");
    }

    private String answerTo(String colour) throws IOException {
        try (var socket =
                new Socket(InetAddress.getLoopbackAddress(), Stack.shared().port(0))) {
            socket.setSoTimeout(30_000);
            var out = new DataOutputStream(socket.getOutputStream());
            out.writeBytes("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n");
            writeFrame(out, SETTINGS, 0, 0, "");
            writeFrame(
                    out,
                    HEADERS,
                    ENDS_HEADERS_AND_STREAM,
                    1,
                    field(":method", "GET")
                            + field(":scheme", "http")
                            + field(":authority", "gateway")
                            + field(":path", "/api/v1/stats")
                            + field("x-api-key", app.key())
                            + field("x-colour", colour));
            return firstData(new DataInputStream(socket.getInputStream()));
        }
    }

    /** An HPACK literal, for a name and a value of under 127 bytes. */
    private static String field(String name, String value) {
        return "\0" + (char) name.length() + name + (char) value.length() + value;
    }

    private static void writeFrame(DataOutputStream out, int type, int flags, int stream, String payload)
            throws IOException {
        out.writeInt(payload.length() << 8 | type);
        out.writeByte(flags);
        out.writeInt(stream);
        out.writeBytes(payload);
    }

    private static String firstData(DataInputStream in) throws IOException {
        while (true) {
            int lengthAndType = in.readInt();
            in.skipNBytes(Byte.BYTES + Integer.BYTES);
            byte[] payload = in.readNBytes(lengthAndType >>> 8);
            if ((lengthAndType & 0xFF) == DATA) {
                return new String(payload, ISO_8859_1);
            }
        }
    }
}
