package io.gatehouse.system.signin;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Shell;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** Ends TLS on loopback in front of a plain server, as an ingress does, under a certificate made for one test. */
final class TlsFront implements AutoCloseable {
    private static final String PASSWORD = "for-one-test";

    private final Path keyStore;
    private final Path certificate;
    private final ServerSocket listener;
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "tls-front");
        thread.setDaemon(true);
        return thread;
    });

    TlsFront(Path folder, String... hosts) throws IOException, GeneralSecurityException {
        keyStore = folder.resolve("tls.p12");
        certificate = folder.resolve("tls.pem");
        Shell.Result made = Shell.run(
                """
                set -e
                "$KEYTOOL" -genkeypair -alias tls -keyalg EC -dname CN=test -ext "SAN=$NAMES" -validity 1 -keystore "$STORE" -storepass:env PASSWORD
                "$KEYTOOL" -exportcert -rfc -alias tls -file "$PEM" -keystore "$STORE" -storepass:env PASSWORD""",
                Map.of(
                        "KEYTOOL",
                                Path.of(System.getProperty("java.home"), "bin", "keytool")
                                        .toString(),
                        "NAMES", "dns:" + String.join(",dns:", hosts),
                        "STORE", keyStore.toString(),
                        "PEM", certificate.toString(),
                        "PASSWORD", PASSWORD));
        assertThat(made.status()).as(made.output()).isZero();
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(keyStore.toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        listener = tls.getServerSocketFactory().createServerSocket(0, 50, InetAddress.getLoopbackAddress());
    }

    int port() {
        return listener.getLocalPort();
    }

    /** The environment in which Java and Node.js trust the certificate. */
    Map<String, String> trust() {
        return Map.of(
                "NODE_EXTRA_CA_CERTS", certificate.toString(),
                "JAVA_TOOL_OPTIONS",
                        "-Djavax.net.ssl.trustStore=%s -Djavax.net.ssl.trustStorePassword=%s"
                                .formatted(keyStore, PASSWORD));
    }

    void forwardTo(int port) {
        threads.execute(() -> {
            try {
                while (!listener.isClosed()) {
                    Socket client = listener.accept();
                    Socket server = new Socket(InetAddress.getLoopbackAddress(), port);
                    threads.execute(() -> copy(client, server));
                    threads.execute(() -> copy(server, client));
                }
            } catch (IOException closed) {
                // The test is over.
            }
        });
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdown();
    }

    private static void copy(Socket from, Socket to) {
        try (from;
                to) {
            from.getInputStream().transferTo(to.getOutputStream());
        } catch (IOException closed) {
            // Either side may end the connection.
        }
    }
}
