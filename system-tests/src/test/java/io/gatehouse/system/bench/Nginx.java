package io.gatehouse.system.bench;

import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Shell;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;

/** nginx in place of a guarded route: it asks the gateway about each request, and does the forwarding itself. */
final class Nginx implements AutoCloseable {
    /** As in docs/forward-auth.md, but with connections kept open and a worker for each core. */
    private static final String CONFIGURATION = """
            daemon off;
            worker_processes auto;
            pid nginx.pid;
            events {}
            http {
                access_log off;
                client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
                keepalive_requests 1000000;
                proxy_http_version 1.1;
                upstream gateway { server 127.0.0.1:%d; keepalive 64; keepalive_requests 1000000; }
                upstream service { server 127.0.0.1:%d; keepalive 64; keepalive_requests 1000000; }
                server {
                    listen 127.0.0.1:%d reuseport;
                    location / {
                        auth_request /check;
                        auth_request_set $jwt $upstream_http_authorization;
                        auth_request_set $app_id $upstream_http_x_app_id;
                        proxy_set_header Connection "";
                        proxy_set_header Authorization $jwt;
                        proxy_set_header X-App-Id $app_id;
                        proxy_set_header X-Api-Key "";
                        proxy_pass http://service;
                    }
                    location = /check {
                        internal;
                        proxy_pass http://gateway/internal/check?scope=resources.read;
                        proxy_pass_request_body off;
                        proxy_set_header Connection "";
                        proxy_set_header Content-Length "";
                    }
                }
            }""";

    private final int port = LocalStack.freePort();
    private final Process process;

    Nginx(int gatewayPort, int upstreamPort) throws IOException {
        Path folder = Files.createDirectories(Path.of("target", "nginx").toAbsolutePath());
        Files.writeString(folder.resolve("nginx.conf"), CONFIGURATION.formatted(gatewayPort, upstreamPort, port));
        Path log = folder.resolve("log");
        process = Shell.bash("exec nginx -p \"$PWD/\" -c nginx.conf -e stderr")
                .directory(folder.toFile())
                .redirectOutput(log.toFile())
                .start();
        await("nginx listens; see " + log)
                .failFast("nginx is not installed, or has exited; see " + log, () -> !process.isAlive())
                .ignoreExceptions()
                .untilAsserted(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
    }

    URI url(String path) {
        return URI.create("http://127.0.0.1:" + port + path);
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
