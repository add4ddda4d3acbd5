package io.gatehouse.system.clients;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CliLeaksTest {

    @Test
    void aKeyOnStandardInputIsReportedWithNoCredential(@TempDir Path noStack) {
        String key = Api.registerApp().key();

        Shell.Result result = Cli.run(
                "keys report <<< \"$FOUND\"",
                Map.of("FOUND", key, "GATEHOUSE_URL", Stack.shared().url(), "GATEHOUSE_DATA", noStack.toString()));

        assertThat(result.status()).as(result.output()).isZero();
        assertThat(result.output()).contains("Thank you").doesNotContain(key);
        Keys.refusedEverywhere(key, "key_revoked");
    }

    @Test
    void inputThatIsNoKeyFailsAndSaysWhy() {
        Shell.Result none = Cli.run("keys report < /dev/null");
        Shell.Result half = Cli.run("keys report <<< osc_1234");

        assertThat(none.status()).isNotZero();
        assertThat(none.output()).contains("Give the key on standard input.");
        assertThat(half.status()).isNotZero();
        assertThat(half.output()).contains("key must be a whole API key");
    }
}
