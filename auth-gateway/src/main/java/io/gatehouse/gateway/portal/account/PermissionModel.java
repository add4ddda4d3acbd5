package io.gatehouse.gateway.portal.account;

import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an app asks for or holds, in the catalog's words. */
public record PermissionModel(AskingApp app, UUID id, String scope, List<String> capabilities, Instant at) {

    public record AskingApp(
            AppId appId, String name, @Nullable String domain, boolean reviewed) {}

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
                app,
                id,
                inWords(scope, catalog.scopes()),
                withImpliedReads(capabilities, catalog)
                        .map(name -> inWords(name, catalog.capabilities()))
                        .toList(),
                at);
    }

    /** Writing includes reading, and the user should see all that they give. */
    private static Stream<String> withImpliedReads(List<String> capabilities, Catalog catalog) {
        List<String> known = catalog.everything().capabilities();
        return capabilities.stream()
                .flatMap(name -> {
                    String read = name.replaceFirst("\\.write$", ".read");
                    return known.contains(read) ? Stream.of(read, name) : Stream.of(name);
                })
                .distinct();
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
