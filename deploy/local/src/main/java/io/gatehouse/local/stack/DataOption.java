package io.gatehouse.local.stack;

import io.gatehouse.local.host.DataDir;
import io.gatehouse.local.host.EnvFile;
import io.gatehouse.local.host.Machine;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The {@code --data} option, which every command has. */
public final class DataOption {

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The stack's folder. Default: GATEHOUSE_DATA, or else .gatehouse in the checkout.")
    Path path = standard();

    public DataDir dir() throws IOException {
        return DataDir.at(path);
    }

    /** What to add to a command that is suggested to the user, so that it finds this stack. */
    public String suffix() {
        return path.equals(standard()) ? "" : " --data " + EnvFile.quote(path.toString());
    }

    private static Path standard() {
        String configured = System.getenv().getOrDefault("GATEHOUSE_DATA", "");
        return configured.isEmpty() ? Machine.checkout().resolve(".gatehouse") : Path.of(configured);
    }
}
