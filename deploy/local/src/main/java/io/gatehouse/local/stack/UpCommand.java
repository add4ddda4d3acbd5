package io.gatehouse.local.stack;

import io.gatehouse.local.host.DataDir;
import io.gatehouse.local.host.LaunchFailure;
import io.gatehouse.local.host.Machine;
import io.gatehouse.local.host.Ports;
import io.gatehouse.local.host.Secrets;
import io.gatehouse.local.host.Site;
import io.gatehouse.local.process.PidFiles;
import io.gatehouse.local.process.StackLock;
import io.gatehouse.local.process.Supervisor;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "up", description = "Starts PostgreSQL, Redis, Kafka and the services, and keeps them running.")
public final class UpCommand implements Callable<Integer> {

    @Mixin
    StackOptions shape = new StackOptions();

    @Mixin
    DataOption data = new DataOption();

    @Option(names = "--detach", description = "Returns once all is ready, and leaves the stack running.")
    boolean detach;

    @Override
    public Integer call() throws IOException, InterruptedException {
        shape.resolve();
        DataDir dir = data.dir();
        Optional<Running> running = Running.in(dir);
        if (running.isPresent()) {
            return alreadyRunning(running.get());
        }
        if (!detach) {
            supervise(dir);
        } else if (Background.start(dir, shape)) {
            System.out.println("Stop it with " + Machine.command() + " down" + data.suffix());
            return 0;
        }
        return 1;
    }

    private int alreadyRunning(Running stack) throws IOException {
        String restart = "run " + Machine.command() + " down" + data.suffix() + " first";
        if (!stack.has(shape)) {
            throw new LaunchFailure("This stack is already running, with other options or settings: " + restart + ".");
        }
        System.out.printf("Gatehouse is already running at %s. To restart it, %s.%n", Ports.url(shape.port), restart);
        return 0;
    }

    /** Runs until a signal ends this process. */
    private void supervise(DataDir dir) throws IOException, InterruptedException {
        dir.create();
        StackLock lock = StackLock.acquire(dir).orElseThrow(() -> Background.busy(dir));
        var supervisor = new Supervisor(dir);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(dir, supervisor, lock)));
        Running.withdraw(dir);
        if (new PidFiles(dir).stopAll()) {
            System.out.println("Stopped the processes that an earlier launcher left behind.");
        }

        var plan = new Plan(new Site(dir, new Ports(shape.port), Secrets.of(dir), shape.overrides()), shape);
        plan.start(supervisor);
        System.out.println(
                shape.storesOnly ? "The stores are ready." : "Gatehouse is ready at " + Ports.url(shape.port));
        System.out.println("Its addresses and the operator key are in " + dir.env());
        Running.announce(dir, shape, plan.programs());
        Thread.currentThread().join();
    }

    private static void stop(DataDir dir, Supervisor supervisor, StackLock lock) {
        try (lock) {
            Running.withdraw(dir);
            supervisor.stop();
        } catch (IOException | InterruptedException e) {
            System.err.println("Could not stop everything; " + Machine.command() + " down will try again. (" + e + ")");
        }
    }
}
