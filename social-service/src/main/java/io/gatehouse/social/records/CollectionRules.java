package io.gatehouse.social.records;

import io.gatehouse.social.communities.CollectionRule;
import io.gatehouse.social.communities.CommunityAccess;
import io.gatehouse.social.roles.Roles;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds a caller to the rule of a collection, where it has one. */
@Singleton
class CollectionRules {

    private final Roles roles;

    enum Deed {
        CREATE,
        READ,
        UPDATE,
        DELETE;

        @Nullable
        String leastRoleIn(CollectionRule rule) {
            return switch (this) {
                case CREATE -> rule.canCreate();
                case READ -> rule.canRead();
                case UPDATE -> rule.canUpdate();
                case DELETE -> rule.canDelete();
            };
        }
    }

    CollectionRules(Roles roles) {
        this.roles = roles;
    }

    Uni<Void> require(CommunityAccess.Access access, String collection, Deed deed) {
        Optional<String> least = access.community().ruleOf(collection).map(deed::leastRoleIn);
        return Steps.when(
                least.isPresent(),
                () -> roles.named(access.community().did(), least.orElseThrow())
                        .invoke(role -> access.permissions()
                                .requireRank(
                                        role, deed.name().toLowerCase(Locale.ROOT) + " records in this collection")));
    }
}
