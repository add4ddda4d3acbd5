package io.gatehouse.local.stack;

import io.gatehouse.local.host.LaunchFailure;
import io.gatehouse.local.host.Overrides;
import io.gatehouse.local.host.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that decide what a stack consists of. */
public final class StackOptions {

    public static final int DEFAULT_PORT = 3000;
    static final String STORES_ONLY = "--stores-only";

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description =
                    "The gateway's port. All others are among the next 99. 0 finds free ones. Default: ${DEFAULT-VALUE}.")
    int port = DEFAULT_PORT;

    @Option(names = "--replicas", paramLabel = "N", description = "Processes of each service, 1 to 5. Default: 1.")
    int replicas = 1;

    @Option(names = "--with-pds", description = "Adds a PDS and a PLC directory, with alice.test and bob.test.")
    boolean withPds;

    @Option(names = "--without-social", description = "Leaves out social-service, and its routes.")
    boolean withoutSocial;

    @Option(names = STORES_ONLY, description = "Leaves out the services.")
    boolean storesOnly;

    @Option(names = "--settings", paramLabel = "FILE", description = "NAME=value lines for the services.")
    List<Path> settings = new ArrayList<>();

    public static StackOptions onPort(int port) throws IOException {
        var shape = new StackOptions();
        shape.port = port;
        shape.resolve();
        return shape;
    }

    Overrides overrides() throws IOException {
        return Overrides.of(settings, System.getenv(), new Ports(port));
    }

    /** Checks the options, and settles on a port if any will do. */
    void resolve() throws IOException {
        if (port == 0) {
            port = Ports.free().base();
        }
        if (replicas < 1 || replicas > Ports.MAX_REPLICAS) {
            throw new LaunchFailure("--replicas must be from 1 to " + Ports.MAX_REPLICAS + ".");
        }
        overrides();
    }

    /** The arguments that ask for this shape. */
    List<String> arguments() {
        var arguments = new ArrayList<>(List.of("--port=" + port, "--replicas=" + replicas));
        if (withPds) {
            arguments.add("--with-pds");
        }
        if (withoutSocial) {
            arguments.add("--without-social");
        }
        if (storesOnly) {
            arguments.add(STORES_ONLY);
        }
        settings.forEach(
                file -> arguments.add("--settings=" + file.toAbsolutePath().normalize()));
        return arguments;
    }
}
