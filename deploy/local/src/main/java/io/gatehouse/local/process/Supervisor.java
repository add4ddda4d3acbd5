package io.gatehouse.local.process;

import io.gatehouse.local.host.DataDir;
import io.gatehouse.local.host.Disk;
import io.gatehouse.local.host.LaunchFailure;
import io.gatehouse.local.host.Machine;
import io.gatehouse.local.host.Wait;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Starts programs, and restarts each one whenever it dies. */
public final class Supervisor {

    private static final Duration START_LIMIT = Duration.ofMinutes(5);
    private static final Duration STABLE_AFTER = Duration.ofSeconds(15);
    private static final long FIRST_PAUSE_MILLIS = 250;
    private static final long LONGEST_PAUSE_MILLIS = 5000;

    private final DataDir data;
    private final PidFiles pids;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final long began = System.nanoTime();
    private volatile boolean stopping;

    public Supervisor(DataDir data) {
        this.data = data;
        this.pids = new PidFiles(data);
    }

    /** Starts the programs side by side. Returns when all are ready, and fails as soon as one cannot be. */
    public void start(List<? extends Program> programs) throws InterruptedException {
        var starts = new ExecutorCompletionService<Program>(threads);
        for (Program program : programs) {
            var unused = starts.submit(() -> bringUp(program));
        }
        try {
            for (int i = 0; i < programs.size(); i++) {
                Program ready = starts.take().get();
                System.out.printf(
                        Locale.ROOT,
                        "  %-20s ready on port %d after %.1f s%n",
                        ready.name(),
                        ready.ports().get(0),
                        (System.nanoTime() - began) / 1e9);
            }
        } catch (ExecutionException e) {
            if (stopping) {
                throw new LaunchFailure("Stopped before it was ready.");
            }
            throw e.getCause() instanceof LaunchFailure failure
                    ? failure
                    : new LaunchFailure("Could not start: " + e.getCause());
        }
    }

    public void stop() throws IOException, InterruptedException {
        synchronized (this) {
            stopping = true;
        }
        pids.stopAll();
    }

    private Program bringUp(Program program) throws IOException, InterruptedException {
        Process process = launch(program);
        boolean inTime = Wait.until(START_LIMIT, () -> !process.isAlive() || program.isReady());
        if (!inTime || !process.isAlive()) {
            Path log = data.log(program.name());
            throw new LaunchFailure("%s %s. The end of %s:%n%s"
                    .formatted(
                            program.name(),
                            inTime ? "exited while starting" : "was not ready in time",
                            log,
                            lastWords(log)));
        }
        program.provision();
        threads.execute(() -> keepAlive(program, process));
        return program;
    }

    /** Leaves out stack frames, which would crowd out the cause. */
    private static String lastWords(Path log) throws IOException {
        List<String> lines = Disk.tail(log, 500).stream()
                .filter(line -> !line.startsWith("\tat ") && !line.startsWith("\t... "))
                .toList();
        return String.join("\n", lines.subList(Math.max(0, lines.size() - 15), lines.size()));
    }

    private void keepAlive(Program program, Process first) {
        Process process = first;
        long pause = 0;
        try {
            while (true) {
                long started = System.nanoTime();
                int status = process.waitFor();
                if (stopping) {
                    return;
                }
                System.out.printf("%s exited with status %d; restarting it.%n", program.name(), status);
                boolean wasStable = System.nanoTime() - started > STABLE_AFTER.toNanos();
                pause = wasStable || pause == 0 ? FIRST_PAUSE_MILLIS : Math.min(pause * 2, LONGEST_PAUSE_MILLIS);
                Thread.sleep(pause);
                try {
                    process = launch(program);
                } catch (IOException | LaunchFailure e) {
                    System.out.printf("Could not restart %s: %s%n", program.name(), e.getMessage());
                }
            }
        } catch (InterruptedException | CancellationException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    private Process launch(Program program) throws IOException, InterruptedException {
        ProcessBuilder command = program.prepare();
        if (command.directory() == null) {
            command.directory(data.programs().toFile());
        }
        // One step with the pid file, so that a stop misses no process.
        synchronized (this) {
            if (stopping) {
                throw new CancellationException();
            }
            Process process = Machine.startApart(command, data.log(program.name()));
            pids.write(program.name(), process.pid());
            return process;
        }
    }
}
