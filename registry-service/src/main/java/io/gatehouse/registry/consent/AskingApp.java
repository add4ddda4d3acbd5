package io.gatehouse.registry.consent;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.registry.apps.AppView;
import jakarta.validation.constraints.NotNull;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What a user needs to know of an app that asks something of them. */
public record AskingApp(
        @NotNull AppId appId,
        @NotNull String name,
        @Nullable String domain,
        @NotNull AppStatus status,
        boolean reviewed,

        @Schema(description = "The platform or the reviewed app that its id or name passes for.") @Nullable
        String resembles) {

    static AskingApp of(AppView view) {
        return new AskingApp(
                view.appId(), view.name(), view.domain(), view.status(), view.reviewed(), view.resembles());
    }
}
