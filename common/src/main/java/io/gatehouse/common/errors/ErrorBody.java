package io.gatehouse.common.errors;

import com.fasterxml.jackson.annotation.JsonInclude;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The one error format. {@code success} is present, and false, only under {@code /protocol}. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(description = "A refusal or a failure. Programs read the code, and people the error.")
public record ErrorBody(
        @Nullable Boolean success,
        @NotNull String error,
        @NotNull String code,
        @Nullable List<ApiException.Detail> details,
        @NotNull String traceId) {}
