package io.gatehouse.gateway.account.signin;

import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.oauth.SignInTrail;
import io.gatehouse.common.secrets.Secret;
import io.micrometer.core.instrument.MeterRegistry;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Logs each step of a sign-in, and counts the first and the last. A refusal's outcome is its error code, of which there are few. */
@Singleton
class SignInSteps {
    private final MeterRegistry registry;

    SignInSteps(MeterRegistry registry) {
        this.registry = registry;
    }

    void counted(String step, @Nullable Secret state, Throwable failure) {
        counted(step, state, Failures.explain(failure).code());
    }

    void counted(String step, @Nullable Secret state, String outcome) {
        registry.counter("gatehouse.signins", "step", step, "outcome", outcome).increment();
        log(step, state, outcome);
    }

    <T> Uni<T> logged(String step, Secret state, Uni<T> work) {
        return work.invoke(() -> log(step, state, "success"))
                .onFailure()
                .invoke(failure -> log(step, state, Failures.explain(failure).code()));
    }

    private static void log(String step, @Nullable Secret state, String outcome) {
        SignInTrail.ATPROTO.log(step, SignInTrail.hashOf(state == null ? null : state.reveal()), null, outcome);
    }
}
