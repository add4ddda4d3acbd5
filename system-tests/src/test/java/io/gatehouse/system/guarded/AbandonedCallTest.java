package io.gatehouse.system.guarded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Stack;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import org.junit.jupiter.api.Test;

class AbandonedCallTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    /** Closing it would fail whichever other partner's request had taken that connection from the pool. */
    @Test
    void aCallerWhoHangsUpLeavesTheUpstreamConnectionOpen() throws IOException {
        Stack stack = Stack.shared();
        String request = "GET /api/v1/stats HTTP/1.1\r\nHost: gateway\r\nX-Api-Key: "
                + Api.registerApp().key() + "\r\n\r\n";
        try (var upstream = new ServerSocket(stack.port(70), 1, LOOPBACK);
                var caller = new Socket(LOOPBACK, stack.port(0))) {
            upstream.setSoTimeout(30_000);
            caller.setSoTimeout(30_000);
            caller.getOutputStream().write(request.getBytes(UTF_8));
            try (Socket pooled = upstream.accept()) {
                var received = new BufferedReader(new InputStreamReader(pooled.getInputStream(), UTF_8));
                assertThat(received.lines().takeWhile(line -> !line.isEmpty())).contains("GET /api/v1/stats HTTP/1.1");
                caller.shutdownOutput();
                assertThat(caller.getInputStream().read())
                        .as("the gateway has seen the caller leave")
                        .isEqualTo(-1);

                pooled.getOutputStream().write("HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\n{}".getBytes(UTF_8));

                pooled.setSoTimeout(500);
                assertThatThrownBy(received::read).isInstanceOf(SocketTimeoutException.class);
            }
        }
    }
}
