package io.gatehouse.token.authorizations;

import io.gatehouse.common.oauth.UserToken;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.token.apps.AppCopies;
import io.gatehouse.token.apps.GrantCopies;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.quarkus.hibernate.reactive.panache.PanacheQuery;
import io.quarkus.hibernate.reactive.panache.PanacheRepositoryBase;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import java.time.Clock;
import java.util.Optional;
import java.util.UUID;

/** Finds authorizations, and says whether they still hold. */
@ApplicationScoped
public class Authorizations implements PanacheRepositoryBase<Authorization, UUID> {
    private final AppCopies apps;
    private final GrantCopies grants;
    private final Clock clock;

    Authorizations(AppCopies apps, GrantCopies grants, Clock clock) {
        this.apps = apps;
        this.grants = grants;
        this.clock = clock;
    }

    /** Empty once the access token was revoked, or its authorization has ended. */
    public Uni<Optional<Authorization>> behind(UserToken token) {
        return Panache.withSession(() -> getSession()
                .chain(session -> session.find(RevokedUserToken.class, token.tokenId()))
                .chain(revoked -> revoked == null
                        ? findById(token.authorization())
                        : Uni.createFrom().nullItem())
                .chain(found -> ifLive(Optional.ofNullable(found))));
    }

    /** Empty for all but the newest refresh token of an authorization that holds. */
    public Uni<Optional<Authorization>> behind(Secret refreshToken) {
        return RefreshToken.parse(refreshToken)
                .map(token -> Panache.withSession(() -> inFamilyOf(token)
                        .firstResult()
                        .chain(found ->
                                ifLive(Optional.ofNullable(found).filter(held -> held.takes(token, clock.instant()))))))
                .orElse(Uni.createFrom().item(Optional.empty()));
    }

    /** Null if there is none. */
    Uni<Authorization> lockByCode(Secret code) {
        return find("codeSha256", code.sha256())
                .withLock(LockModeType.PESSIMISTIC_WRITE)
                .firstResult();
    }

    /** Null if there is none. */
    Uni<Authorization> lockByFamily(RefreshToken token) {
        return inFamilyOf(token).withLock(LockModeType.PESSIMISTIC_WRITE).firstResult();
    }

    /** A grant that is given again has a new id, so what rested on the old one stays ended. */
    Uni<Boolean> isLive(Authorization authorization) {
        return apps.get(authorization.app())
                .chain(app -> authorization.outlives(app)
                        ? grants.allActive(authorization.grantIds())
                        : Uni.createFrom().item(false));
    }

    private Uni<Optional<Authorization>> ifLive(Optional<Authorization> found) {
        return found.isEmpty()
                ? Uni.createFrom().item(found)
                : isLive(found.get()).map(live -> live ? found : Optional.empty());
    }

    private PanacheQuery<Authorization> inFamilyOf(RefreshToken token) {
        return find("familySha256", token.family().sha256());
    }
}
