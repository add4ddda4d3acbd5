package io.gatehouse.system.guarded;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The proxies that the manual has a configuration for. */
enum OwnProxy {
    NGINX("nginx -p $PWD/ -c proxy.yaml -e stderr", """
            daemon off; master_process off; pid nginx.pid; events {}
            http {
              access_log off;
              client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .; scgi_temp_path .;
              server { listen 127.0.0.1:$PORT; %s }
            }"""),
    TRAEFIK(
            "traefik --entrypoints.web.address=127.0.0.1:$PORT --providers.file.filename=proxy.yaml"
                    + " --global.checknewversion=false --global.sendanonymoususage=false",
            "%s"),
    ENVOY("envoy --config-path proxy.yaml --disable-hot-restart --concurrency 1 --log-level warn", "%s");

    private final String command;
    private final String aroundTheManuals;

    OwnProxy(String command, String aroundTheManuals) {
        this.command = command;
        this.aroundTheManuals = aroundTheManuals;
    }

    /** With the manual's configuration, changed only in its addresses. */
    Process start(Path folder, int port, int upstreamPort) throws IOException {
        String manual = Files.readString(LocalStack.checkout().resolve("docs/forward-auth.md"));
        Matcher shown =
                Pattern.compile("(?is)## " + this + "\n.*?```\\w+\n(.*?)```").matcher(manual);
        assertThat(shown.find()).isTrue();
        int internalPort = URI.create(Stack.shared().internalUrl()).getPort();
        Files.writeString(
                folder.resolve("proxy.yaml"),
                aroundTheManuals
                        .formatted(shown.group(1))
                        .replaceAll("gatehouse-gateway(:|, port_value: )8081", "127.0.0.1$1" + internalPort)
                        .replaceAll("reports(:|, port_value: )8080", "127.0.0.1$1" + upstreamPort)
                        .replace("0.0.0.0, port_value: 8000", "127.0.0.1, port_value: $PORT")
                        .replace("$PORT", Integer.toString(port)));
        return Shell.bash("exec " + command.replace("$PORT", Integer.toString(port)))
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }
}
