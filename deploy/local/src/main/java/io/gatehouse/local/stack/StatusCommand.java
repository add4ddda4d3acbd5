package io.gatehouse.local.stack;

import io.gatehouse.local.host.DataDir;
import io.gatehouse.local.host.Ports;
import io.gatehouse.local.process.PidFiles;
import io.gatehouse.local.process.StackLock;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "status", description = "Lists the processes. Exits with 1 unless all of them are running.")
public final class StatusCommand implements Callable<Integer> {

    private static final String ROW = "%-20s %-9s %-8s %s%n";

    @Mixin
    DataOption data = new DataOption();

    @Override
    public Integer call() throws IOException {
        DataDir dir = data.dir();
        boolean supervised = StackLock.holder(dir).isPresent();
        Optional<Running> stack = supervised ? Running.in(dir) : Running.last(dir);
        if (stack.isEmpty()) {
            System.out.println(
                    (supervised ? "A stack is starting or stopping in " : "No stack is running in ") + dir.root());
            return 1;
        }
        boolean allRunning = list(new PidFiles(dir), stack.get().ports());
        if (!supervised) {
            System.out.println("The launcher is gone, so nothing is restarted. Both up and down will clean up.");
        }
        return allRunning && supervised ? 0 : 1;
    }

    private static boolean list(PidFiles pids, Map<String, Integer> ports) throws IOException {
        System.out.printf(ROW, "NAME", "STATE", "PID", "ADDRESS");
        boolean allRunning = true;
        for (Map.Entry<String, Integer> entry : ports.entrySet()) {
            Optional<String> pid = pids.find(entry.getKey()).map(process -> String.valueOf(process.pid()));
            boolean running = pid.isPresent() && Ports.isListening(entry.getValue());
            String state = running ? "running" : pid.isPresent() ? "starting" : "down";
            System.out.printf(ROW, entry.getKey(), state, pid.orElse("-"), Ports.HOST + ":" + entry.getValue());
            allRunning &= running;
        }
        return allRunning;
    }
}
