package io.gatehouse.gateway.portal.apps;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.apps.MemberRole;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.gateway.portal.page.Shell;
import io.gatehouse.gateway.portal.page.SiteUrl;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An app, as the API shows it to its owner. */
public record AppModel(
        AppId appId,
        String name,
        @Nullable String domain,
        String status,
        boolean reviewed,
        boolean firstParty,
        @Nullable UserId ownerUserId,
        @Nullable MemberRole role,
        List<String> redirectUris,
        boolean publicClient,
        List<String> scopes,
        List<String> capabilities,
        List<String> requestedScopes,
        List<String> requestedCapabilities,
        List<String> withheldScopes,
        List<String> withheldCapabilities,
        Instant createdAt,
        @Nullable Long version,
        @Nullable String resembles) {

    /** A registry of the previous release sends no such lists. */
    public AppModel {
        requestedScopes = requireNonNullElse(requestedScopes, List.of());
        requestedCapabilities = requireNonNullElse(requestedCapabilities, List.of());
        withheldScopes = requireNonNullElse(withheldScopes, List.of());
        withheldCapabilities = requireNonNullElse(withheldCapabilities, List.of());
    }

    public record One(AppModel app) {}

    public record Many(List<AppModel> apps, @Nullable String cursor) {}

    public static SiteUrl api(AppId id) {
        return SiteUrl.of("/api/v1/apps").slash(id);
    }

    public static SiteUrl page(AppId id) {
        return SiteUrl.of("/portal/apps").slash(id);
    }

    public SiteUrl href() {
        return page(appId);
    }

    public String redirectLines() {
        return String.join("\n", redirectUris);
    }

    public boolean revoked() {
        return status.equals("revoked");
    }

    /** Whether the visitor may change the app and its team, as a developer may not. */
    public boolean changeableBy(Shell visitor) {
        return visitor.operator() || role != MemberRole.DEVELOPER;
    }

    public List<String> requestedNames() {
        return Stream.concat(requestedScopes.stream(), requestedCapabilities.stream())
                .toList();
    }

    public List<String> withheldNames() {
        return Stream.concat(withheldScopes.stream(), withheldCapabilities.stream())
                .toList();
    }

    public Rights requested() {
        return new Rights(requestedScopes, requestedCapabilities);
    }

    public Rights withheld() {
        return new Rights(withheldScopes, withheldCapabilities);
    }

    public Rights rights() {
        return new Rights(scopes, capabilities);
    }
}
