package io.gatehouse.system.fuzz;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs late, because it leaves apps and webhooks of every shape behind. */
@Order(Integer.MAX_VALUE - 2)
class FuzzTest {

    @Test
    void generatedRequestsGetNoServerError(@TempDir Path scratch) throws IOException {
        Schemathesis.assertNoServerError("--phases fuzzing --max-examples 3", Duration.ofMinutes(5), scratch);
    }
}
