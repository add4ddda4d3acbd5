package io.gatehouse.system.consistency;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Passes TCP connections from one loopback address and port on to another port. */
final class Forwarder implements AutoCloseable {
    private final ServerSocket listener;
    private final ExecutorService threads = Executors.newCachedThreadPool();

    Forwarder(InetAddress address, int port, int target) throws IOException {
        listener = new ServerSocket(port, 100, address);
        threads.execute(() -> accept(target));
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }

    private void accept(int target) {
        while (!listener.isClosed()) {
            try {
                Socket caller = listener.accept();
                var server = new Socket(InetAddress.getLoopbackAddress(), target);
                threads.execute(() -> copy(caller, server));
                threads.execute(() -> copy(server, caller));
            } catch (IOException closed) {
                // The loop ends if it was the listener.
            }
        }
    }

    private static void copy(Socket from, Socket to) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            from.getInputStream().transferTo(to.getOutputStream());
        } catch (IOException closed) {
            // Either side may leave first.
        }
    }
}
