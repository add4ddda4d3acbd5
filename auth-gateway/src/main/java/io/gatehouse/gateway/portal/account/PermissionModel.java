package io.gatehouse.gateway.portal.account;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an app asks for or holds, in the catalog's words. */
public record PermissionModel(AskingApp app, UUID id, List<String> scopes, List<String> capabilities, Instant at) {

    public record AskingApp(
            AppId appId,
            String name,
            @Nullable String domain,
            AppStatus status,
            boolean reviewed,
            @Nullable String resembles) {

        public boolean paused() {
            return status == AppStatus.PAUSED;
        }
    }

    record Request(
            UUID requestId,
            AppId appId,
            String scope,
            List<String> capabilities,
            String subjectType,
            String subjectId,
            String status,
            Instant requestedAt) {
        PermissionModel describe(AskingApp app, Catalog catalog) {
            return of(app, requestId, scope, capabilities, requestedAt, catalog);
        }

        boolean isFor(UserId user) {
            return subjectType.equals("user") && UserId.parse(subjectId).equals(Optional.of(user));
        }
    }

    record Grant(UUID grantId, AppId appId, String scope, List<String> capabilities, Instant grantedAt) {
        PermissionModel describe(AskingApp app, Catalog catalog) {
            return of(app, grantId, scope, capabilities, grantedAt, catalog);
        }
    }

    private static PermissionModel of(
            AskingApp app, UUID id, String scope, List<String> capabilities, Instant at, Catalog catalog) {
        return new PermissionModel(
                app, id, inWords(List.of(scope), catalog.scopes()), inWords(capabilities, catalog.capabilities()), at);
    }

    /** One right can include others, and the user should see all that they give. */
    private static List<String> inWords(List<String> given, List<Catalog.Right> known) {
        return given.stream()
                .flatMap(name -> Stream.concat(
                        known.stream()
                                .map(Catalog.Right::name)
                                .filter(other -> Rights.namesGiving(other).contains(name)),
                        Stream.of(name)))
                .distinct()
                .map(name -> inWords(name, known))
                .toList();
    }

    /** A right that has left the catalog goes by its name. */
    private static String inWords(String name, List<Catalog.Right> rights) {
        return rights.stream()
                .filter(right -> right.name().equals(name))
                .map(Catalog.Right::description)
                .findFirst()
                .orElse(name);
    }
}
