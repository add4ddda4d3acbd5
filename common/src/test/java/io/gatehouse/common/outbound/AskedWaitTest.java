package io.gatehouse.common.outbound;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.MultiMap;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AskedWaitTest {
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Retry-After     | 30                            | 30
            Retry-After     | Tue, 01 Jan 2030 00:01:00 GMT | 60
            Retry-After     | 999999999                     | 86400
            RateLimit-Reset | 1893456300                    | 300
            RateLimit-Reset | 45                            | 45
            """)
    void aWaitIsADelayOrATime(String header, String value, long seconds) {
        assertThat(AskedWait.in(MultiMap.caseInsensitiveMultiMap().add(header, value), NOW))
                .contains(Duration.ofSeconds(seconds));
    }

    @ParameterizedTest
    @CsvSource({"Retry-After, soon", "Retry-After, -5", "RateLimit-Reset, 1893455000"})
    void nonsenseOrATimeThatIsPastAsksForNone(String header, String value) {
        assertThat(AskedWait.in(MultiMap.caseInsensitiveMultiMap().add(header, value), NOW))
                .isEmpty();
    }
}
