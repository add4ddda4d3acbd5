package io.gatehouse.local.services;

import io.gatehouse.local.host.Ports;
import io.gatehouse.local.host.Site;
import io.gatehouse.local.host.Snapshot;
import io.gatehouse.local.process.Program;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** One process of a packaged service. Every start takes the newest build. */
public record Replica(Site site, Service service, int number, Map<String, String> settings) implements Program {

    @Override
    public String name() {
        return service.processName(number);
    }

    @Override
    public List<Integer> ports() {
        int http = service.port(site.ports(), number);
        return service == Service.GATEWAY
                ? List.of(http, managementPort(), site.ports().internal(number))
                : List.of(http, managementPort());
    }

    @Override
    public ProcessBuilder prepare() throws IOException {
        Path jar = Snapshot.of(service.jar(), site.data().programs().resolve(name()));
        ProcessBuilder command = site.java("-jar", jar.toString());
        command.environment().putAll(settings);
        return command;
    }

    @Override
    public boolean isReady() {
        URI health = URI.create(Ports.url(managementPort()) + "/health/ready");
        try {
            var connection = (HttpURLConnection) health.toURL().openConnection(Proxy.NO_PROXY);
            connection.setConnectTimeout(1000);
            connection.setReadTimeout(10_000);
            try {
                return connection.getResponseCode() == HttpURLConnection.HTTP_OK;
            } finally {
                connection.disconnect();
            }
        } catch (IOException e) {
            return false;
        }
    }

    private int managementPort() {
        return service.managementPort(site.ports(), number);
    }
}
