package io.gatehouse.local.stores;

import io.gatehouse.local.host.LaunchFailure;
import io.gatehouse.local.host.Machine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** PostgreSQL refuses to run as root, so root runs it under another user id. */
final class Unprivileged {

    private static final String NOBODY = "65534";

    private Unprivileged() {}

    static ProcessBuilder command(Path cluster, String... command) throws IOException, InterruptedException {
        var words = new ArrayList<>(prefix(cluster));
        words.addAll(List.of(command));
        return new ProcessBuilder(words);
    }

    private static List<String> prefix(Path cluster) throws IOException, InterruptedException {
        if (!Machine.isRoot()) {
            return List.of();
        }
        if (Machine.succeeds("unshare", "--user", "test", "-w", cluster.toString())) {
            return List.of("unshare", "--user");
        }
        if (!Machine.has("setpriv")) {
            throw new LaunchFailure(
                    "PostgreSQL does not run as root: install util-linux, or run this as an ordinary user.");
        }
        // Containers often forbid user namespaces. The one capability kept lets it reach folders inside root's home.
        Machine.run(new ProcessBuilder("chown", "-R", NOBODY + ":" + NOBODY, cluster.toString()));
        return List.of(
                "setpriv",
                "--reuid=" + NOBODY,
                "--regid=" + NOBODY,
                "--clear-groups",
                "--securebits=+no_setuid_fixup",
                "--inh-caps=-all,+dac_override",
                "--ambient-caps=+dac_override");
    }
}
