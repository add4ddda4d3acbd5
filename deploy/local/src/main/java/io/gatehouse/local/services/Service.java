package io.gatehouse.local.services;

import io.gatehouse.local.host.Machine;
import io.gatehouse.local.host.Ports;
import java.nio.file.Path;

/** The packaged services, each with its decade of {@link Ports}. */
public enum Service {
    TOKEN("token-service", 20),
    REGISTRY("registry-service", 30),
    WEBHOOK("webhook-service", 40),
    SOCIAL("social-service", 50),
    GATEWAY("auth-gateway", 0);

    private final String module;
    private final int decade;

    Service(String module, int decade) {
        this.module = module;
        this.decade = decade;
    }

    String module() {
        return module;
    }

    String processName(int replica) {
        return module + "-" + replica;
    }

    Path jar() {
        return Machine.find(module + "/target/quarkus-app", "services/" + module)
                .resolve("quarkus-run.jar");
    }

    int port(Ports ports, int replica) {
        return ports.http(decade, replica);
    }

    int managementPort(Ports ports, int replica) {
        return ports.management(decade, replica);
    }
}
