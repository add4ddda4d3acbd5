package io.gatehouse.common.tracing;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import java.net.URI;
import java.util.Optional;

@ConfigMapping(prefix = "gatehouse.tracing")
public interface TracingSettings {

    /** Where an OTLP/HTTP collector takes spans. Without it, nothing is traced. */
    Optional<URI> endpoint();

    /** The share of the gateway's requests that are traced. The other services follow their caller. */
    @WithDefault("0.01")
    @DecimalMin("0")
    @DecimalMax("1")
    double sampleRatio();
}
