package io.gatehouse.local.stack;

import io.gatehouse.local.host.DataDir;
import io.gatehouse.local.host.Wait;
import io.gatehouse.local.process.PidFiles;
import io.gatehouse.local.process.StackLock;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "down", description = "Stops the stack, and keeps its data.")
public final class DownCommand implements Callable<Integer> {

    private static final Duration GRACE = Duration.ofSeconds(90);

    @Mixin
    DataOption data = new DataOption();

    @Override
    public Integer call() throws IOException, InterruptedException {
        DataDir dir = data.dir();
        boolean stopped = Files.isDirectory(dir.run()) && stop(dir);
        System.out.println(
                stopped ? "Stopped. The data stays in " + dir.root() : "No stack is running in " + dir.root());
        return 0;
    }

    private static boolean stop(DataDir dir) throws IOException, InterruptedException {
        Optional<ProcessHandle> launcher = StackLock.holder(dir);
        Wait.Condition released = () -> StackLock.holder(dir).isEmpty();
        launcher.ifPresent(ProcessHandle::destroy);
        if (!Wait.until(GRACE, released)) {
            launcher.ifPresent(ProcessHandle::destroyForcibly);
            Wait.until(GRACE, released);
        }
        // A launcher that was killed has left its processes running.
        StackLock lock = StackLock.acquire(dir).orElseThrow(() -> Background.busy(dir));
        try (lock) {
            Running.withdraw(dir);
            return new PidFiles(dir).stopAll() || launcher.isPresent();
        }
    }
}
