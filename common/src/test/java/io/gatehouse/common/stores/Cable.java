package io.gatehouse.common.stores;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A relay to a local port. Once it is cut, nothing gets through, not even that one side has closed. */
final class Cable implements AutoCloseable {
    private final ServerSocket entrance = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Closeable> sockets = new CopyOnWriteArrayList<>(List.of(entrance));
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile boolean cut;

    Cable(int toPort) throws IOException {
        inBackground(() -> {
            while (true) {
                Socket near = entrance.accept();
                var far = new Socket(InetAddress.getLoopbackAddress(), toPort);
                sockets.addAll(List.of(near, far));
                inBackground(() -> carry(near, far));
                inBackground(() -> carry(far, near));
            }
        });
    }

    int port() {
        return entrance.getLocalPort();
    }

    void cut() {
        cut = true;
    }

    @Override
    public void close() throws IOException {
        for (Closeable socket : sockets) {
            socket.close();
        }
        threads.shutdownNow();
    }

    private Void carry(Socket from, Socket to) throws IOException {
        byte[] bytes = new byte[8_192];
        int length;
        while ((length = from.getInputStream().read(bytes)) > 0 && !cut) {
            to.getOutputStream().write(bytes, 0, length);
        }
        return null;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Each task ends when its socket is closed.
    private void inBackground(Callable<Void> task) {
        threads.submit(task);
    }
}
