package io.gatehouse.registry.apps;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "App")
public record AppView(
        @NotNull AppId appId,
        @NotNull String name,
        @Nullable String domain,
        @NotNull AppKind kind,
        @NotNull AppStatus status,
        boolean reviewed,
        boolean firstParty,
        @Nullable UserId ownerUserId,
        @NotNull List<String> redirectUris,

        @Schema(description = "A browser or mobile app, which connects users with no secret.")
        boolean publicClient,

        @NotNull List<String> scopes,
        @NotNull List<String> capabilities,
        @NotNull ObjectNode metadata,
        @NotNull Instant createdAt,
        @NotNull Instant updatedAt,

        @Schema(description = "Rises with each change. A review can name the one that it saw.")
        long version,

        @Schema(description = "For operators: the platform or the reviewed app that its id or name passes for.")
        @Nullable
        String resembles) {

    AppView resembling(@Nullable String original) {
        return new AppView(
                appId,
                name,
                domain,
                kind,
                status,
                reviewed,
                firstParty,
                ownerUserId,
                redirectUris,
                publicClient,
                scopes,
                capabilities,
                metadata,
                createdAt,
                updatedAt,
                version,
                original);
    }

    public record AppAnswer(@NotNull AppView app) {

        public static AppAnswer of(App app) {
            return new AppAnswer(app.view());
        }
    }

    public record AppList(
            @NotNull List<AppView> apps, @Nullable String cursor) {

        public static AppList of(Page<App> page) {
            return new AppList(page.map(App::view), page.cursor());
        }
    }
}
