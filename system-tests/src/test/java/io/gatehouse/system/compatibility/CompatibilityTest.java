package io.gatehouse.system.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The part of the compatibility gate that needs only the compiled code. */
@Tag("unit")
@ParameterizedClass(name = "since {0}")
@MethodSource("io.gatehouse.system.compatibility.ReleasedVersion#all")
record CompatibilityTest(ReleasedVersion release) {
    private static final Path NOW = LocalStack.checkout();

    @ParameterizedTest
    @EnumSource
    void aContractFileHasOnlyGained(ContractFile file) throws IOException {
        assertThat(file.breaks(file.read(release.sources()), file.read(NOW)))
                .as("what %s breaks since %s", file.path, release)
                .isEmpty();
    }

    /** The exports are read with Node.js, in {@link ClientAndChartTest}. */
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "TYPESCRIPT_EXPORTS")
    void theCodeHasOnlyGained(Surface surface) throws IOException {
        assertThat(release.contract(surface).breaksIn(surface.read(NOW)))
                .as("what breaks %s since %s", surface, release)
                .isEmpty();
    }
}
