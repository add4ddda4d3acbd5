package io.gatehouse.social.bootstrap;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.social.roles.Role;
import java.util.List;
import java.util.stream.Collectors;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** One step of setting a community up, and whether there was anything to do. */
public record BootstrapStep(
        @Schema(
                description = "`profile`, `roles` or `owner`; with a lexicon also `atbb-forum`,"
                        + " `atbb-roles` and `atbb-membership`.")
        String step,

        @Schema(description = "`skipped` if it had been done before.")
        StepStatus status,

        @Schema(description = "What the step made or found, in words for people.")
        String detail) {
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
