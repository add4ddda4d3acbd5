package io.gatehouse.token.apps;

import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.quarkus.hibernate.reactive.panache.PanacheRepositoryBase;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import java.time.Clock;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

@ApplicationScoped
public class GrantCopies implements PanacheRepositoryBase<GrantCopy, UUID> {
    private final Clock clock;

    GrantCopies(Clock clock) {
        this.clock = clock;
    }

    /** Takes the snapshot if it is newer than what we hold. The app must be locked. */
    public Uni<Void> follow(AppCopy app, GrantSnapshot grant) {
        return findById(grant.grantId()).chain(held -> {
            if (held != null && held.registryVersion >= grant.version()) {
                return Uni.createFrom().voidItem();
            }
            app.raiseVersion();
            return getSession()
                    .chain(session -> session.merge(new GrantCopy(grant, clock.instant())))
                    .replaceWithVoid();
        });
    }

    public Uni<Boolean> allActive(List<UUID> ids) {
        return count("grantId in ?1 and active", ids).map(active -> active > 0 && active == ids.size());
    }

    /**
     * What the user lets the app do under the scopes needed, or under any if none is. Refuses if that is too little.
     */
    public Uni<Rights> delegatedBy(UserId user, AppId app, Rights needs) {
        return list("appId = ?1 and active and (subjectId = ?2 or subjectId = ?1)", app.value(), user.toString())
                .map(grants -> {
                    List<GrantCopy> inScope = grants.stream()
                            .filter(grant -> needs.scopes().isEmpty()
                                    || needs.scopes().stream().anyMatch(grant.given()::hasScope))
                            .toList();
                    List<GrantCopy> executable = inScope.stream()
                            .filter(grant -> grant.subjectType == SubjectType.USER)
                            .toList();
                    if (executable.isEmpty()) {
                        throw inScope.isEmpty() ? missing(needs) : modeledOnly();
                    }
                    Rights granted = new Rights(
                            executable.stream().map(grant -> grant.scope).toList(),
                            executable.stream()
                                    .flatMap(GrantCopy::usableCapabilities)
                                    .toList());
                    if (!granted.cover(needs)) {
                        throw executable.stream()
                                        .anyMatch(grant -> grant.given().cover(needs))
                                ? readOnly()
                                : missing(needs.beyond(granted));
                    }
                    return granted;
                });
    }

    private static ApiException missing(Rights lacking) {
        String names = Stream.concat(lacking.scopes().stream(), lacking.capabilities().stream())
                .collect(Collectors.joining(" and "));
        return ApiException.forbidden(
                "missing_delegated_grant",
                "The user has given this app no grant" + (names.isEmpty() ? "" : " for " + names)
                        + ". Ask for their consent.");
    }

    private static ApiException readOnly() {
        return ApiException.forbidden(
                "missing_delegated_grant",
                "The user's grant has a scope that does not write. Ask for their consent to resources.write.");
    }

    private static ApiException modeledOnly() {
        return ApiException.forbidden(
                "grant_modeled_only",
                "The app holds only a modeled grant, which authorises nothing. Ask the user for their consent.");
    }
}
