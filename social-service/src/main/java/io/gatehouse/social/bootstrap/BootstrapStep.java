package io.gatehouse.social.bootstrap;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.social.roles.Role;
import java.util.List;
import java.util.stream.Collectors;

/** One step of setting a community up, and whether there was anything to do. */
public record BootstrapStep(String step, StepStatus status, String detail) {
    public enum StepStatus {
        @JsonProperty("created")
        CREATED,
        @JsonProperty("skipped")
        SKIPPED
    }

    static BootstrapStep of(String step, boolean created, String detail) {
        return new BootstrapStep(step, created ? StepStatus.CREATED : StepStatus.SKIPPED, detail);
    }

    /** Names the roles that were made, or else all. */
    static BootstrapStep ofRoles(String step, List<Role> made) {
        return of(
                step,
                !made.isEmpty(),
                (made.isEmpty() ? Role.DEFAULTS : made).stream().map(Role::name).collect(Collectors.joining(", ")));
    }
}
