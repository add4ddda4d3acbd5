package io.gatehouse.registry.consent;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.registry.apps.AppView;
import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What a user needs to know of an app that asks something of them. */
public record AskingApp(
        @Schema(description = "Matches the `appId` of its requests and grants.") @NotNull
        AppId appId,

        @Schema(description = "The name that the app gave itself.") @NotNull
        String name,

        @Schema(description = "The domain that the app gave, if any.") @Nullable
        String domain,

        @Schema(description = "Only an `active` app can use a grant.") @NotNull
        AppStatus status,

        @Schema(description = "Whether an operator has marked the app as reviewed.")
        boolean reviewed,

        @Schema(description = "The platform or the reviewed app that its id or name passes for.") @Nullable
        String resembles) {

    static AskingApp of(AppView view) {
        return new AskingApp(
                view.appId(), view.name(), view.domain(), view.status(), view.reviewed(), view.resembles());
    }
}
