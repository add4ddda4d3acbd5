package io.gatehouse.system.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What {@code system-tests/record-release} runs against a stack of the release. Its name keeps it out of the usual run. */
class RecordRelease {
    private final Path checkout = Path.of(System.getenv("RELEASE_CHECKOUT"));
    private final ReleasedVersion release = new ReleasedVersion(ReleasedVersion.ALL.resolve(System.getenv("RELEASE")));

    @Test
    void recordTheContract() throws IOException {
        List<Path> files = new ArrayList<>(new Migrations(checkout).files());
        Stream.of(ContractFile.values()).forEach(file -> files.add(Path.of(file.path)));
        ClientAndChartTest.VALUES.forEach(file -> files.add(Path.of(file)));
        for (Path file : files) {
            Files.copy(checkout.resolve(file), inItsFolder(release.sources().resolve(file)));
        }
        for (Surface surface : Surface.values()) {
            Set<String> lines = surface.read(checkout).lines();
            assertThat(lines).as(surface.name()).isNotEmpty();
            Files.write(inItsFolder(release.list(surface)), lines);
        }
    }

    @Test
    void recordTheData() throws Exception {
        Stack stack = Stack.shared();
        var dump = new StackDump(release.data());
        try (var seed = new Seed();
                Connection blocker = stack.database();
                Statement sql = blocker.createStatement()) {
            Stored stored = seed.storeEverything();
            await().until(() -> Database.sql("SELECT FROM registry.outbox").isEmpty());
            sql.execute("SELECT pg_advisory_lock('registry.outbox'::regclass::oid::bigint)");
            Stack.Outage down = stack.keepDown("webhook-service-1");
            try (down) {
                seed.leaveWorkUndone();
                assertThat(Database.sql("SELECT FROM registry.outbox")).isNotEmpty();
                dump.saveFrom(stack);
            }
            dump.write("stored.json", stored);
        }
    }

    private static Path inItsFolder(Path file) throws IOException {
        Files.createDirectories(file.getParent());
        return file;
    }
}
