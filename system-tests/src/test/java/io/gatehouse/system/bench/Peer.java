package io.gatehouse.system.bench;

import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** Another OAuth server, whose token introspection does the job of our key check. */
interface Peer {
    String CLIENT = "bench";
    String SECRET = "only-for-this-benchmark";

    String name();

    /** How many times its rate ours should be. */
    double multipleToReach();

    int warmUpRounds();

    /** Installs it if need be, and gives the command that serves on this port of loopback. */
    ProcessBuilder prepare(Stack stack, int port) throws IOException;

    String tokenPath();

    String introspectionPath();

    /** Runs the script in a new folder of the user's cache, unless it has already succeeded there. */
    static Path installed(String name, String script) throws IOException {
        String cache = System.getenv().getOrDefault("XDG_CACHE_HOME", System.getProperty("user.home") + "/.cache");
        Path folder = Files.createDirectories(Path.of(cache, "gatehouse", "peers", name));
        Shell.Result result = Shell.run(
                "set -e; cd \"$FOLDER\"; [[ -f installed ]] && exit; " + script + "; touch installed",
                Map.of("FOLDER", folder.toString()));
        if (result.status() != 0) {
            throw new IOException(name + " could not be installed:\n" + result.output());
        }
        return folder;
    }

    static Path resource(String name) {
        return LocalStack.checkout()
                .resolve("system-tests/src/test/resources/bench")
                .resolve(name);
    }
}
