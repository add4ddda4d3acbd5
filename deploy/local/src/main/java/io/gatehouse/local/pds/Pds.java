package io.gatehouse.local.pds;

import io.gatehouse.local.host.Disk;
import io.gatehouse.local.host.Machine;
import io.gatehouse.local.host.Ports;
import io.gatehouse.local.host.Secrets;
import io.gatehouse.local.host.Site;
import io.gatehouse.local.process.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The reference PDS and a PLC directory, so that signing in needs no network. */
public record Pds(Site site) implements Program {

    private static final String LEXICONS = "auth-gateway/src/main/resources/lexicons";

    /** For the stack's {@code env} file. */
    public Map<String, String> addresses() {
        return new TreeMap<>(Map.of("PDS_URL", url(), "PLC_URL", plcUrl()));
    }

    /** What points the gateway's sign-in at this PDS, and away from the public network. */
    public Map<String, String> gatewaySettings() {
        // The PDS process answers DNS on the UDP side of the directory's port.
        String nameServer = Ports.HOST + ":" + site.ports().plc();
        return Map.of(
                "GATEHOUSE_ATPROTO_DEVELOPMENT",
                "true",
                "GATEHOUSE_ATPROTO_PLC_URL",
                plcUrl(),
                "GATEHOUSE_ATPROTO_DNS_SERVERS",
                nameServer);
    }

    @Override
    public String name() {
        return "pds";
    }

    @Override
    public List<Integer> ports() {
        return List.of(site.ports().pds(), site.ports().plc());
    }

    @Override
    public ProcessBuilder prepare() throws IOException, InterruptedException {
        Path packages = NodePackages.install();
        Path program = Files.createDirectories(site.data().programs().resolve(name()));
        Path script = Files.writeString(program.resolve("server.mjs"), Disk.resourceText("pds/server.mjs"));
        Files.writeString(program.resolve("names.mjs"), Disk.resourceText("pds/names.mjs"));
        Files.deleteIfExists(program.resolve("node_modules"));
        Files.createSymbolicLink(program.resolve("node_modules"), packages.resolve("node_modules"));
        Files.deleteIfExists(readyFile());

        // A DID document names its PDS by address, so accounts belong to one port.
        Path accounts = site.data().stores().resolve("pds-" + site.ports().pds());
        var command = new ProcessBuilder(
                NodePackages.nodeHome(packages).resolve("bin/node").toString(),
                script.toString(),
                accounts.toString(),
                Machine.find(LEXICONS, "lexicons").toString(),
                readyFile().toString());
        command.environment()
                .putAll(Map.of(
                        "PDS_PORT", String.valueOf(site.ports().pds()),
                        "PLC_PORT", String.valueOf(site.ports().plc()),
                        "PDS_SECRET", site.secrets().get(Secrets.Name.PDS_SECRET),
                        "PDS_ROTATION_KEY", site.secrets().get(Secrets.Name.PDS_ROTATION_KEY),
                        "LOG_ENABLED", "true",
                        "LOG_LEVEL", "warn"));
        return command;
    }

    @Override
    public boolean isReady() {
        return Files.exists(readyFile());
    }

    /** The PDS calls itself {@code localhost}, the one name for which it uses plain HTTP. */
    private String url() {
        return "http://localhost:" + site.ports().pds();
    }

    private String plcUrl() {
        return Ports.url(site.ports().plc());
    }

    private Path readyFile() {
        return site.data().run().resolve("pds.ready");
    }
}
