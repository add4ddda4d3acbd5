package io.gatehouse.common.settings;

import static org.assertj.core.api.Assertions.assertThat;

import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PreflightTest {

    @Test
    void namesAllThatIsMissingOrWrongAndNoValue() {
        var settings = Map.of("gatehouse.operator-key", "hunter2", "gatehouse.token-urls", "http://token/path");

        List<String> problems = new Preflight(
                        new SmallRyeConfigBuilder().withDefaultValues(settings).build())
                .requireSecret("gatehouse.operator-key")
                .requireOrigins("gatehouse.token-urls")
                .requireKeyRing()
                .problems();

        assertThat(problems)
                .containsExactly(
                        "GATEHOUSE_OPERATOR_KEY must have at least 32 characters",
                        "GATEHOUSE_TOKEN_URLS must be a scheme, a host and perhaps a port, with no path or final slash",
                        "GATEHOUSE_ENCRYPTION_KEYS is not set");
    }
}
