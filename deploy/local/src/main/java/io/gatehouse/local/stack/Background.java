package io.gatehouse.local.stack;

import io.gatehouse.local.host.DataDir;
import io.gatehouse.local.host.LaunchFailure;
import io.gatehouse.local.host.Machine;
import io.gatehouse.local.host.Wait;
import io.gatehouse.local.process.StackLock;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Runs {@code up} as a process of its own, and shows its progress until the stack is ready. */
public final class Background {

    /** Longer than the launcher's own limits, which give a better message. */
    private static final Duration LIMIT = Duration.ofMinutes(30);

    private Background() {}

    /** Returns whether the stack is up. If not, the reason has been shown. */
    public static boolean start(DataDir data, StackOptions shape) throws IOException, InterruptedException {
        if (StackLock.holder(data).isPresent()) {
            throw busy(data);
        }
        data.create();
        Path log = Files.write(data.log("launcher"), new byte[0]);
        Process launcher = Machine.startApart(command(data, shape), log);
        var cancel = new Thread(launcher::destroy);
        Runtime.getRuntime().addShutdownHook(cancel);
        try (var progress = new FileInputStream(log.toFile())) {
            Wait.until(LIMIT, () -> {
                boolean settled = !launcher.isAlive() || isReady(data, launcher);
                progress.transferTo(System.out);
                return settled;
            });
        }
        if (isReady(data, launcher)) {
            Runtime.getRuntime().removeShutdownHook(cancel);
            return true;
        }
        if (launcher.isAlive() || launcher.exitValue() != 1) {
            throw new LaunchFailure("The stack was stopped before it was ready.");
        }
        return false;
    }

    static LaunchFailure busy(DataDir data) {
        return new LaunchFailure("Another launcher is starting or stopping the stack in " + data.root() + ".");
    }

    /** Leaves the lock alone, which the new launcher is about to take. */
    private static boolean isReady(DataDir data, Process launcher) throws IOException {
        return Running.last(data)
                .filter(stack -> stack.launcher() == launcher.pid())
                .isPresent();
    }

    private static ProcessBuilder command(DataDir data, StackOptions shape) {
        var command = new ArrayList<>(List.of(
                Machine.java(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-Dgatehouse.home=" + Machine.checkout(),
                "-jar",
                Machine.launcherJar().toString(),
                "up",
                "--data=" + data.root()));
        command.addAll(shape.arguments());
        return new ProcessBuilder(command);
    }
}
