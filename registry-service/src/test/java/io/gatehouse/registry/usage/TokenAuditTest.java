package io.gatehouse.registry.usage;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokenAuditTest {

    @ParameterizedTest
    @CsvSource({
        "2030-01-16T23:59:59Z, CURRENT",
        "2030-01-17T00:00:00Z, ROTATE_SOON",
        "2030-01-30T23:59:59Z, ROTATE_SOON",
        "2030-01-31T00:00:00Z, STALE"
    })
    void theLastFourteenDaysAreAWarning(Instant now, TokenAudit.Freshness freshness) {
        assertThat(TokenAudit.freshness(Instant.parse("2030-01-31T00:00:00Z"), now))
                .isEqualTo(freshness);
    }
}
