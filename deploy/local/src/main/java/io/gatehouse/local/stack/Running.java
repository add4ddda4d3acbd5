package io.gatehouse.local.stack;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.local.host.DataDir;
import io.gatehouse.local.host.Disk;
import io.gatehouse.local.process.Program;
import io.gatehouse.local.process.StackLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a launcher tells other commands, once its stack is ready.
 *
 * @param ports each process's main port, by name
 */
public record Running(
        long launcher, List<String> arguments, Map<String, String> overrides, Map<String, Integer> ports) {

    private static final ObjectMapper JSON = new ObjectMapper();

    /** Empty unless a live launcher has brought the stack up. */
    public static Optional<Running> in(DataDir data) throws IOException {
        Optional<ProcessHandle> holder = StackLock.holder(data);
        return last(data).filter(stack -> holder.isPresent() && holder.get().pid() == stack.launcher);
    }

    /** Also finds the stack of a launcher that was killed. */
    static Optional<Running> last(DataDir data) throws IOException {
        try {
            return Optional.of(JSON.readValue(Files.readString(file(data)), Running.class));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        }
    }

    static void announce(DataDir data, StackOptions shape, List<Program> programs) throws IOException {
        var ports = new LinkedHashMap<String, Integer>();
        programs.forEach(program -> ports.put(program.name(), program.ports().get(0)));
        var running = new Running(
                ProcessHandle.current().pid(),
                shape.arguments(),
                shape.overrides().values(),
                ports);
        Disk.writePrivate(file(data), JSON.writeValueAsString(running));
    }

    static void withdraw(DataDir data) throws IOException {
        Files.deleteIfExists(file(data));
    }

    public boolean hasServices() {
        return !arguments.contains(StackOptions.STORES_ONLY);
    }

    boolean has(StackOptions shape) throws IOException {
        return arguments.equals(shape.arguments())
                && overrides.equals(shape.overrides().values());
    }

    private static Path file(DataDir data) {
        return data.run().resolve("stack.json");
    }
}
