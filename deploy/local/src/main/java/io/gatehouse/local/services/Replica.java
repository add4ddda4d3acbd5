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
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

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
        Path jar = copyOfBuild();
        var options = new ArrayList<String>();
        if (takesArchive()) {
            ClassArchives.optionFor(service, jar).ifPresent(options::add);
        }
        // This is also the path in the data folder that the command line must have.
        options.add("-XX:ErrorFile=" + site.data().log(name() + "-crash"));
        // The gateway's warm rate is worth its longer compiling.
        if (service != Service.GATEWAY) {
            options.addAll(Site.LESS_INLINING);
        }
        if (service == Service.REGISTRY) {
            // No key check or event passes through it, so it would never repay the optimising compiler.
            options.add("-XX:TieredStopAtLevel=1");
        }
        ProcessBuilder command = site.java(options, "-jar", jar.getFileName().toString());
        command.environment().putAll(settings);
        return command.directory(jar.resolveSibling(".").toFile());
    }

    Path copyOfBuild() throws IOException {
        return Snapshot.of(service.jar(), site.data().programs().resolve(name()));
    }

    /** The JVM refuses some of these options beside an archive of ours. */
    boolean takesArchive() {
        String options = site.overrides().getOrDefault("GATEHOUSE_JAVA_OPTIONS", "");
        return Stream.of("-Xshare", "SharedArchiveFile", "ArchiveClassesAtExit", "-XX:AOT")
                .noneMatch(options::contains);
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
