package io.gatehouse.local.stack;

import io.gatehouse.local.host.DataDir;
import io.gatehouse.local.host.Disk;
import io.gatehouse.local.host.EnvFile;
import io.gatehouse.local.host.Ports;
import io.gatehouse.local.host.Site;
import io.gatehouse.local.pds.Pds;
import io.gatehouse.local.process.Program;
import io.gatehouse.local.process.Supervisor;
import io.gatehouse.local.services.ClassArchives;
import io.gatehouse.local.services.Replica;
import io.gatehouse.local.services.Wiring;
import io.gatehouse.local.stores.Kafka;
import io.gatehouse.local.stores.Postgres;
import io.gatehouse.local.stores.Redis;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Which programs one {@code up} runs, and in which order. */
final class Plan {

    private final DataDir data;
    private final Wiring wiring;
    private final List<Program> stores;
    private final List<Replica> services;
    private final Map<String, String> env;

    Plan(Site site, StackOptions shape) {
        var pds = new Pds(site);
        data = site.data();
        wiring = new Wiring(
                site, shape.replicas, !shape.withoutSocial, shape.withPds ? pds.gatewaySettings() : Map.of());
        stores = new ArrayList<>(List.of(new Postgres(site), new Redis(site), new Kafka(site)));
        services = shape.storesOnly ? List.of() : wiring.processes();
        env = new LinkedHashMap<>(wiring.addresses());
        if (shape.withPds) {
            stores.add(pds);
            env.putAll(pds.addresses());
        }
    }

    List<Program> programs() {
        return Stream.concat(stores.stream(), services.stream()).toList();
    }

    void start(Supervisor supervisor) throws IOException, InterruptedException {
        // Lowest first, so that a clash with another stack names the port that the user knows.
        var users = new TreeMap<Integer, String>();
        programs().forEach(program -> program.ports().forEach(port -> users.put(port, program.name())));
        users.forEach(Ports::requireFree);
        writeSettings();
        System.out.println("Starting Gatehouse in " + data.root());
        Set<String> overridden = wiring.site().overrides().values().keySet();
        if (!overridden.isEmpty()) {
            System.out.println("  with your " + String.join(", ", overridden));
        }
        ClassArchives.prepare(services);
        supervisor.start(stores);
        supervisor.start(services);
    }

    /** Includes the services that do not run, for whoever starts one by hand. */
    private void writeSettings() throws IOException {
        Disk.delete(data.settings());
        data.create();
        for (Replica replica : wiring.processes()) {
            EnvFile.write(data.settings().resolve(replica.name() + ".env"), replica.settings());
        }
        EnvFile.write(data.env(), env);
    }
}
