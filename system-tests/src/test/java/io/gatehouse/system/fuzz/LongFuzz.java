package io.gatehouse.system.fuzz;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Adds the boundary values of every field. Its name keeps it out of the usual run: {@code ./gatehouse test LongFuzz}. */
class LongFuzz {

    @Test
    void boundaryValuesGetNoServerError(@TempDir Path scratch) throws IOException {
        Schemathesis.assertNoServerError(
                "--phases coverage,fuzzing --max-examples 20", Duration.ofMinutes(30), scratch);
    }
}
