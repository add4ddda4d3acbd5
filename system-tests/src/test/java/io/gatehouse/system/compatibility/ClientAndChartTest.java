package io.gatehouse.system.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Shell;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The part of the compatibility gate that needs Node.js and Helm. */
@ParameterizedClass(name = "since {0}")
@MethodSource("io.gatehouse.system.compatibility.ReleasedVersion#all")
record ClientAndChartTest(ReleasedVersion release) {
    static final List<String> VALUES = List.of("deploy/helm/ci/minimal-values.yaml", "deploy/helm/ci/full-values.yaml");

    @Test
    void theTypeScriptClientHasOnlyGained() throws IOException {
        Surface exports = Surface.TYPESCRIPT_EXPORTS;

        assertThat(release.contract(exports).breaksIn(exports.read(LocalStack.checkout())))
                .isEmpty();
    }

    @ParameterizedTest
    @FieldSource("VALUES")
    void valuesThatWereEnoughStillAre(String file) {
        Shell.Result result = Shell.run(
                "helm template gh deploy/helm --values \"$VALUES\" >/dev/null",
                Map.of("VALUES", release.sources().resolve(file).toString()));

        assertThat(result.status()).as(result.output()).isZero();
    }
}
