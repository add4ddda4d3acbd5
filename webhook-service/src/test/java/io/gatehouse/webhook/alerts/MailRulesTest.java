package io.gatehouse.webhook.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.ExpiringKey;
import io.gatehouse.common.settings.Preflight;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MailRulesTest {

    @ParameterizedTest
    @ValueSource(strings = {"ops@example.com", "first.o'neil+hooks@mail.example.co.uk", "a@xn--bcher-kva.example"})
    void aPlainAddressIsTaken(String address) {
        assertThat(MailAddresses.isValid(address)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "ops",
                "ops@localhost",
                "a..b@example.com",
                "a@example.com,b@example.com",
                "Ops <a@example.com>",
                "a@example.com\n",
                "a%b.example@example.com",
                "a@[127.0.0.1]",
                "é@example.com",
                "a@-example.com"
            })
    void anythingElseIsRefused(String address) {
        assertThat(MailAddresses.isValid(address)).isFalse();
    }

    @Test
    void aKeysNameStaysOnItsLineAndOutOfTheSubject() {
        var key = new ExpiringKey(
                new AppId("seeds"), UUID.randomUUID(), "CI\r\n\r\nOpen this", "osc_...1234", Instant.EPOCH);

        Letter letter = new Letters("https://api.example.com").about(key);

        assertThat(letter.subject()).isEqualTo("A key of seeds is about to expire");
        assertThat(letter.body().lines().findFirst().orElseThrow()).contains("CI    Open this", "1970-01-01T00:00:00Z");
    }

    @Test
    void halfAMailServerStopsTheStart() {
        assertThat(problemsOf(Map.of())).isEmpty();
        assertThat(problemsOf(Map.of("gatehouse.smtp.from", "Example <alerts@example.com>")))
                .isEmpty();
        assertThat(problemsOf(Map.of("gatehouse.smtp.from", "alerts")))
                .contains("GATEHOUSE_SMTP_FROM must be an address");
        assertThat(problemsOf(Map.of("gatehouse.smtp.user", "me", "gatehouse.smtp.start-tls", "true")))
                .contains(
                        "GATEHOUSE_SMTP_FROM is not set",
                        "GATEHOUSE_SMTP_PASSWORD must be set",
                        "GATEHOUSE_SMTP_START_TLS must be");
    }

    private static String problemsOf(Map<String, String> settings) {
        var preflight = new Preflight(
                new SmallRyeConfigBuilder().withDefaultValues(settings).build());
        return String.join("\n", Smtp.addChecksTo(preflight).problems());
    }
}
