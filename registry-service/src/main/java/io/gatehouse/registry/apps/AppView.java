package io.gatehouse.registry.apps;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.MemberRole;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import jakarta.validation.constraints.NotNull;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

@Schema(name = "App")
public record AppView(
        @Schema(description = "Its id, which is also its OAuth client id.") @NotNull
        AppId appId,

        @Schema(description = "The name that users see when it asks for consent.") @NotNull
        String name,

        @Schema(description = "Shown beside its name. Absent if it registered under /protocol and has not set one.")
        @Nullable
        String domain,

        @Schema(description = "What it said it is, under /protocol. Any other app is `web`.") @NotNull
        AppKind kind,

        @Schema(
                description =
                        "A draft awaits review, and can only set itself up. A paused or revoked app can do nothing.")
        @NotNull
        AppStatus status,

        @Schema(
                description =
                        "Whether an operator has checked it. A new name, domain, right or redirect URI clears this.")
        boolean reviewed,

        @Schema(description = "Whether it is the platform's own, and may give itself grants without asking users.")
        boolean firstParty,

        @Schema(description = "One of its owners. Absent if it has none.") @Nullable
        UserId ownerUserId,

        @Schema(description = "Your role on its team, when you read or list it while signed in.") @Nullable
        MemberRole role,

        @Schema(description = "The only addresses to which a user is sent back after they connect.") @NotNull
        List<String> redirectUris,

        @Schema(description = "A browser or mobile app, which connects users with no secret.")
        boolean publicClient,

        @Schema(description = "The kinds of thing that it may do, such as `resources.write`.") @NotNull
        List<String> scopes,

        @Schema(description = "The data that it may reach, such as `post.write`.") @NotNull
        List<String> capabilities,

        @Schema(description = "Scopes that an owner has asked for, and that await an operator.") @NotNull
        List<String> requestedScopes,

        @Schema(description = "Capabilities that an owner has asked for, and that await an operator.") @NotNull
        List<String> requestedCapabilities,

        @Schema(description = "Scopes that an operator took. Only an operator gives them back.") @NotNull
        List<String> withheldScopes,

        @Schema(description = "Capabilities that an operator took. Only an operator gives them back.") @NotNull
        List<String> withheldCapabilities,

        @Schema(description = "The partner's own JSON, from a registration under /protocol.") @NotNull
        ObjectNode metadata,

        @Schema(description = "When it was registered.") @NotNull
        Instant createdAt,

        @Schema(description = "When it, or its team, last changed.") @NotNull
        Instant updatedAt,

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
                role,
                redirectUris,
                publicClient,
                scopes,
                capabilities,
                requestedScopes,
                requestedCapabilities,
                withheldScopes,
                withheldCapabilities,
                metadata,
                createdAt,
                updatedAt,
                version,
                original);
    }

    public record AppAnswer(
            @Schema(description = "The app as it now is.") @NotNull
            AppView app) {

        public static AppAnswer of(App app) {
            return new AppAnswer(app.view());
        }
    }

    public record AppList(
            @Schema(description = "Newest first.") @NotNull List<AppView> apps,

            @Schema(description = "Send it back for the next page. Absent on the last.") @Nullable
            String cursor) {

        static AppList of(Page<App> page, Caller reader) {
            return new AppList(page.map(app -> app.viewFor(reader)), page.cursor());
        }
    }
}
