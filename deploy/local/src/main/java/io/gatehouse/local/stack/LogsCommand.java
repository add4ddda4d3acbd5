package io.gatehouse.local.stack;

import io.gatehouse.local.host.DataDir;
import io.gatehouse.local.host.Disk;
import io.gatehouse.local.host.LaunchFailure;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "logs", description = "Shows the end of each log.")
public final class LogsCommand implements Callable<Integer> {

    @Mixin
    DataOption data = new DataOption();

    @Parameters(arity = "0..1", paramLabel = "NAME", description = "Only the logs whose name contains this.")
    String name = "";

    @Option(
            names = {"-n", "--lines"},
            paramLabel = "N",
            description = "Lines from each log. Default: ${DEFAULT-VALUE}.")
    int lines = 100;

    @Option(
            names = {"-f", "--follow"},
            description = "Goes on showing new lines.")
    boolean follow;

    @Override
    public Integer call() throws IOException, InterruptedException {
        if (lines < 0) {
            throw new LaunchFailure("--lines cannot be negative.");
        }
        DataDir dir = data.dir();
        List<String> all = Disk.names(dir.logs(), ".log");
        if (all.isEmpty()) {
            throw new LaunchFailure("There are no logs in " + dir.root() + ".");
        }
        List<String> chosen = all.stream().filter(log -> log.contains(name)).toList();
        if (chosen.isEmpty()) {
            throw new LaunchFailure("No log is named " + name + ". There are: " + String.join(", ", all) + ".");
        }

        var command = new ArrayList<>(List.of("tail", "-n", String.valueOf(lines)));
        if (follow) {
            command.add("-F");
        }
        chosen.forEach(log -> command.add(log + ".log"));
        Process tail = new ProcessBuilder(command)
                .directory(dir.logs().toFile())
                .inheritIO()
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(tail::destroy));
        return tail.waitFor();
    }
}
