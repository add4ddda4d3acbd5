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
        @Schema(description = "False under `/protocol`, and absent elsewhere.") @Nullable
        Boolean success,

        @Schema(description = "A sentence that names the cause. Its wording may change.") @NotNull
        String error,

        @Schema(description = "A stable name for the cause, such as `app_not_found`.") @NotNull
        String code,

        @Schema(description = "The fields at fault, if the error is about fields of the request.") @Nullable
        List<ApiException.Detail> details,

        @Schema(description = "Finds this request in the platform's logs. Quote it when you ask for help.") @NotNull
        String traceId) {}
