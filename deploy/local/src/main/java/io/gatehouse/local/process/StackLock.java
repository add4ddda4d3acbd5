package io.gatehouse.local.process;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.gatehouse.local.host.DataDir;
import io.gatehouse.local.host.Wait;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** Held by the one launcher that runs a data folder. The system releases it however that launcher ends. */
public final class StackLock implements AutoCloseable {

    private final FileChannel channel;
    private final PidFiles pids;

    private StackLock(FileChannel channel, PidFiles pids) {
        this.channel = channel;
        this.pids = pids;
    }

    public static Optional<StackLock> acquire(DataDir data) throws IOException, InterruptedException {
        FileChannel channel = FileChannel.open(file(data), CREATE, WRITE);
        // Asking who holds the lock takes it for a moment.
        if (!Wait.until(Duration.ofSeconds(1), () -> channel.tryLock() != null)) {
            channel.close();
            return Optional.empty();
        }
        var pids = new PidFiles(data);
        pids.write(PidFiles.LAUNCHER, ProcessHandle.current().pid());
        return Optional.of(new StackLock(channel, pids));
    }

    /** The launcher that holds the lock. It must not ask this itself: closing the file would release its lock. */
    public static Optional<ProcessHandle> holder(DataDir data) throws IOException {
        if (!Files.exists(file(data))) {
            return Optional.empty();
        }
        try (FileChannel channel = FileChannel.open(file(data), READ)) {
            boolean held = channel.tryLock(0, Long.MAX_VALUE, true) == null;
            return held ? new PidFiles(data).read(PidFiles.LAUNCHER) : Optional.empty();
        }
    }

    @Override
    public void close() throws IOException {
        pids.remove(PidFiles.LAUNCHER);
        channel.close();
    }

    private static Path file(DataDir data) {
        return data.run().resolve("lock");
    }
}
