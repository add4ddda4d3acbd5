package io.gatehouse.system.signin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A second reference PDS, in the stack's PLC directory, whose first token of each session expires at once. */
final class BriefPds implements AutoCloseable {
    private static final Duration START_LIMIT = Duration.ofMinutes(3);

    private final int port = LocalStack.freePort();
    private final Path packagesLink;
    private final Path log;
    private final Process process;

    /** A token as the PDS issued it: {@code method} and {@code kid} say how the client proved itself. */
    record Issued(String did, boolean refresh, String clientId, String method, String kid, String scope, long exp) {}

    BriefPds(Path folder, Map<String, String> environment) throws IOException {
        Path packages =
                Stack.shared().folder().resolve("programs/pds/node_modules").toRealPath();
        packagesLink = Files.createSymbolicLink(folder.resolve("node_modules"), packages);
        try (InputStream script = getClass().getResourceAsStream("/signin/brief-pds.mjs")) {
            Files.copy(script, folder.resolve("pds.mjs"));
        }
        String node = ProcessHandle.of(Stack.shared().pid("pds"))
                .orElseThrow()
                .info()
                .command()
                .orElseThrow();
        var command = new ProcessBuilder(node, "pds.mjs").directory(folder.toFile());
        command.environment().putAll(environment);
        command.environment()
                .putAll(Map.of(
                        "PORT", String.valueOf(port),
                        "PLC_URL", Stack.shared().env("PLC_URL"),
                        "LEXICON_AUTHORITY", PdsAccount.named("schemas").did()));
        log = folder.resolve("pds.log");
        process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        await("the PDS is ready")
                .atMost(START_LIMIT)
                .until(() -> !process.isAlive() || Files.readAllLines(log).contains("ready"));
        assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
    }

    PdsAccount newAccount() {
        return PdsAccount.create(url());
    }

    String url() {
        return "http://localhost:" + port;
    }

    /** Oldest first. */
    List<Issued> issuedTo(Account account) throws IOException {
        List<Issued> issued = new ArrayList<>();
        for (String line : Files.readAllLines(log)) {
            if (line.startsWith("{\"did\":\"" + account.did())) {
                issued.add(new ObjectMapper().readValue(line, Issued.class));
            }
        }
        return issued;
    }

    void awaitExpiry(Account account) throws IOException {
        List<Issued> issued = issuedTo(account);
        long expiry = issued.get(issued.size() - 1).exp();
        await().until(() -> Instant.now().getEpochSecond() > expiry);
    }

    @Override
    public void close() throws IOException {
        process.destroyForcibly().onExit().join();
        Files.delete(packagesLink);
    }
}
