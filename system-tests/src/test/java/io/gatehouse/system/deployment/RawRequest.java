package io.gatehouse.system.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;

/** An HTTP request that a test writes byte by byte, and may leave unfinished. */
final class RawRequest implements AutoCloseable {

    private final Socket socket;

    /** The head is a request line and headers, one a line. */
    RawRequest(String url, String head) throws IOException {
        socket = new Socket(InetAddress.getLoopbackAddress(), URI.create(url).getPort());
        socket.setSoTimeout(30_000);
        write((head + "\nHost: gateway\n\n").replace("\n", "\r\n"));
    }

    RawRequest write(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(UTF_8));
        return this;
    }

    int status() throws IOException {
        String line = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
        return Integer.parseInt(line.split(" ", -1)[1]);
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
