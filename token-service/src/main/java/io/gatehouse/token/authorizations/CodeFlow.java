package io.gatehouse.token.authorizations;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.AccessToken;
import io.gatehouse.common.auth.Audience;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.oauth.OAuthScope;
import io.gatehouse.common.oauth.SignInTrail;
import io.gatehouse.common.oauth.TokenOrders;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.token.apps.AppCopies;
import io.gatehouse.token.apps.AppCopy;
import io.gatehouse.token.apps.GrantCopies;
import io.gatehouse.token.cache.DecisionCache;
import io.gatehouse.token.decisions.Decisions;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Supplier;

/** Issues codes, and trades them and refresh tokens for tokens. A row's lock makes each work once, on any replica. */
@Singleton
class CodeFlow {
    private final Authorizations authorizations;
    private final AppCopies apps;
    private final GrantCopies grants;
    private final Decisions decisions;
    private final Endings endings;
    private final DecisionCache cache;
    private final UserTokens tokens;
    private final Catalog catalog;
    private final Clock clock;

    /** A replay is refused only after its transaction, which must commit the ending. */
    private sealed interface Outcome {}

    private record Granted(UserTokens.Due due) implements Outcome {}

    private record Replayed(AppCopy app) implements Outcome {}

    CodeFlow(
            Authorizations authorizations,
            AppCopies apps,
            GrantCopies grants,
            Decisions decisions,
            Endings endings,
            DecisionCache cache,
            UserTokens tokens,
            Catalog catalog,
            Clock clock) {
        this.authorizations = authorizations;
        this.apps = apps;
        this.grants = grants;
        this.decisions = decisions;
        this.endings = endings;
        this.cache = cache;
        this.tokens = tokens;
        this.catalog = catalog;
        this.clock = clock;
    }

    Uni<Secret> authorize(TokenOrders.Authorize order) {
        if (Audience.isOurs(order.consent().appId().value())) {
            // An ID token's audience is its app, so a service would take this one's for a JWT of ours.
            throw ApiException.badRequest("unauthorized_client", "An app with this id cannot connect users.");
        }
        Secret code = new Secret(TokenOrders.CODE_PREFIX + Secret.randomHex(32));
        return Panache.withTransaction(() -> grants.allActive(order.grantIds())
                        .invoke(known -> {
                            if (!known) {
                                throw ApiException.notYetEnforced();
                            }
                        })
                        .chain(() -> apps.get(order.consent().appId()))
                        .chain(app -> authorizations.persist(
                                new Authorization(order, app.keyEpoch(), code, clock.instant()))))
                .replaceWith(code);
    }

    Uni<AccessToken> redeem(TokenOrders.Redeem order) {
        return trade("token", "code", order.client(), () -> authorizations.lockByCode(order.code()), (held, client) -> {
            if (held.isReplayedBy(order)) {
                return Optional.empty();
            }
            Rights rights = within(client, held.rights());
            RefreshToken first = held.redeem(rights.hasScope(OAuthScope.OFFLINE_ACCESS), clock.instant())
                    .orElse(null);
            return Optional.of(new UserTokens.Due(held, client, rights, first, /* first= */ true));
        });
    }

    Uni<AccessToken> refresh(TokenOrders.Refresh order) {
        Optional<RefreshToken> presented = RefreshToken.parse(order.refreshToken());
        Supplier<Uni<Authorization>> lock = () -> presented
                .map(authorizations::lockByFamily)
                .orElse(Uni.createFrom().nullItem());
        return trade("refresh", "refresh token", order.client(), lock, (held, client) -> {
            if (held.isReplayedBy(presented.orElseThrow(), clock.instant())) {
                return Optional.empty();
            }
            if (!client.rights().hasScope(OAuthScope.OFFLINE_ACCESS)) {
                throw ApiException.badRequest("unauthorized_client", "The key or its app lacks offline_access.");
            }
            Rights asked = order.scope() == null
                    ? held.rights()
                    : OAuthScope.read(order.scope(), catalog.everything(), held.rights());
            RefreshToken next = held.rotate(presented.orElseThrow(), clock.instant());
            return Optional.of(new UserTokens.Due(held, client, within(client, asked), next, /* first= */ false));
        });
    }

    /** The rule gives nothing for a replay. */
    private Uni<AccessToken> trade(
            String step,
            String what,
            KeyRef key,
            Supplier<Uni<Authorization>> lock,
            BiFunction<Authorization, Decision, Optional<UserTokens.Due>> rule) {
        AtomicReference<String> stateHash = new AtomicReference<>(SignInTrail.NO_STATE);
        return decisions
                .on(key)
                .invoke(this::requireActive)
                .chain(client -> Panache.withTransaction(() -> lock.get()
                        .onItem()
                        .ifNull()
                        .failWith(() ->
                                Authorization.invalidGrant("The " + what + " is not one of ours, or has expired."))
                        .invoke(held -> stateHash.set(held.stateHash()))
                        .invoke(held -> held.requireClient(key))
                        .chain(held -> outcomeOf(held, rule.apply(held, client)))))
                .chain(outcome -> answer(outcome, what))
                .invoke(() -> SignInTrail.OAUTH.log(step, requireNonNull(stateHash.get()), key.appId(), "success"))
                .onFailure()
                .invoke(failure -> SignInTrail.OAUTH.log(step, requireNonNull(stateHash.get()), key.appId(), failure));
    }

    private Uni<Outcome> outcomeOf(Authorization held, Optional<UserTokens.Due> due) {
        if (due.isEmpty()) {
            return endings.end(held).map(Replayed::new);
        }
        return authorizations.isLive(held).map(live -> {
            if (!live) {
                throw Authorization.invalidGrant(
                        "The user has withdrawn this access, or it was revoked. Send them to connect again.");
            }
            return new Granted(due.get());
        });
    }

    private Uni<AccessToken> answer(Outcome outcome, String what) {
        if (outcome instanceof Replayed replayed) {
            return cache.enforce(replayed.app())
                    .chain(() -> Uni.createFrom()
                            .failure(Authorization.invalidGrant(
                                    "The " + what + " was used before, so all that it gave has ended.")));
        }
        return Uni.createFrom().item(tokens.sign(((Granted) outcome).due()));
    }

    private void requireActive(Decision client) {
        if (!client.admitsAt(clock.instant()) || client.appStatus() != AppStatus.ACTIVE) {
            throw ApiException.badRequest("unauthorized_client", "The app is not active, or its key has ended.");
        }
    }

    private static Rights within(Decision client, Rights asked) {
        Rights rights = asked.within(client.usable(client.rights())).usable();
        if (rights.scopes().isEmpty()) {
            throw ApiException.badRequest(
                    "unauthorized_client", "The key has none of the scopes that the user granted.");
        }
        return rights;
    }
}
