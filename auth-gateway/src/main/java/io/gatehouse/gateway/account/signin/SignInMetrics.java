package io.gatehouse.gateway.account.signin;

import io.gatehouse.common.errors.Failures;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;

/** Counts each step of a sign-in by its outcome. A refusal's outcome is its error code, of which there are few. */
@Singleton
class SignInMetrics {
    private final MeterRegistry registry;

    SignInMetrics(MeterRegistry registry) {
        this.registry = registry;
    }

    void count(String step, Throwable failure) {
        count(step, Failures.explain(failure).code());
    }

    void count(String step, String outcome) {
        registry.counter("gatehouse.signins", "step", step, "outcome", outcome).increment();
    }
}
