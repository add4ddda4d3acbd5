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
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

@ApplicationScoped
public class GrantCopies implements PanacheRepositoryBase<GrantCopy, UUID> {

    /** Takes the snapshot if it is newer than what we hold. The app must be locked. */
    public Uni<Void> follow(AppCopy app, GrantSnapshot grant) {
        return findById(grant.grantId()).chain(held -> {
            if (held != null && held.registryVersion >= grant.version()) {
                return Uni.createFrom().voidItem();
            }
            app.raiseVersion();
            return getSession()
                    .chain(session -> session.merge(new GrantCopy(grant)))
                    .replaceWithVoid();
        });
    }

    /** What the user lets the app do under the scope, or under any scope if none is given. */
    public Uni<Rights> delegatedBy(UserId user, AppId app, @Nullable String scope) {
        return list("appId = ?1 and active and (subjectId = ?2 or subjectId = ?1)", app.value(), user.toString())
                .map(grants -> unite(grants.stream()
                        .filter(grant -> scope == null || scope.equals(grant.scope))
                        .toList()));
    }

    private static Rights unite(List<GrantCopy> grants) {
        List<GrantCopy> executable = grants.stream()
                .filter(grant -> grant.subjectType == SubjectType.USER)
                .toList();
        if (executable.isEmpty()) {
            throw grants.isEmpty()
                    ? ApiException.forbidden(
                            "missing_delegated_grant",
                            "The user has given this app no grant for this. Ask for their consent.")
                    : ApiException.forbidden(
                            "grant_modeled_only",
                            "The app holds only a modeled grant, which authorises nothing. Ask the user for their consent.");
        }
        return new Rights(
                executable.stream().map(grant -> grant.scope).toList(),
                executable.stream()
                        .flatMap(grant -> Stream.of(grant.capabilities))
                        .toList());
    }
}
