package io.gatehouse.gateway.access;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.calls.TokenClient;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.TokenSubject;
import io.gatehouse.common.keys.TokenSubject.Purpose;
import io.gatehouse.common.oauth.UserToken;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.jwt.JsonWebToken;
import org.jspecify.annotations.Nullable;

/**
 * The JWTs that go on with admitted requests. An app's are kept by the version of its decision, which any change to
 * its rights or grants raises, so none is handed on after it has ceased to be true.
 */
@Singleton
public class DownstreamTokens {

    private final TokenClient issuer;
    private final AuthFailures failures;
    private final Codec codec;
    private final AsyncCache<Wanted, DownstreamToken> downstreamTokens =
            new AsyncCache<>(10_000, DownstreamToken::usableFor);

    /** The user that an app says it acts for, with their DID if it named them by that. */
    public record ActingUser(UserId id, @Nullable String did) {

        public static ActingUser named(String field, String name) {
            UserId id =
                    UserId.parse(name).orElseThrow(() -> ApiException.invalid(field, "must be a user's UUID or DID"));
            return new ActingUser(id, name.strip().startsWith("did:") ? name.strip() : null);
        }
    }

    /** The subject is a {@link TokenSubject} or a {@link UserToken}. */
    private record Wanted(Record subject, long version) {}

    DownstreamTokens(TokenClient issuer, AuthFailures failures, Codec codec) {
        this.issuer = issuer;
        this.failures = failures;
        this.codec = codec;
    }

    public Uni<DownstreamToken> forCore(Visitor visitor) {
        return kept(Purpose.CORE, visitor);
    }

    /** An app that acts for a user gets one only if the user's grants cover what the route needs. */
    public Uni<DownstreamToken> forTeamService(AccessRequest attempt, Visitor visitor, @Nullable ActingUser user) {
        if (!(visitor instanceof Visitor.App app)
                || (user == null && app.userToken().isEmpty())) {
            return kept(Purpose.TEAM_SERVICE, visitor);
        }
        KeyRef key = app.decision().key();
        return kept(delegation(attempt, app, user), app.decision().version())
                .onFailure(failure -> failure instanceof ApiException refusal && refusal.status() == 403)
                .transform(failure -> failures.of(attempt, key, AuthFailureReason.ofExchange((ApiException) failure)));
    }

    /** Always a new one, so that each has its full life and can be revoked alone. */
    public Uni<TokenClient.Token> forPartner(Visitor.App app, List<String> scopes) {
        return exchange(
                new TokenSubject(Purpose.PARTNER, CallerRole.APP, app.decision().key(), null, null, scopes, null));
    }

    private Record delegation(AccessRequest attempt, Visitor.App app, @Nullable ActingUser named) {
        Rights needs = attempt.access().needs();
        KeyRef key = app.decision().key();
        if (app.userToken().isEmpty()) {
            ActingUser user = requireNonNull(named);
            return new TokenSubject(
                    Purpose.TEAM_SERVICE, CallerRole.APP, key, user.id(), user.did(), narrowed(app), needs);
        }
        JsonWebToken token = app.userToken().get();
        if (named != null && !named.id().toString().equals(token.getSubject())) {
            throw failures.of(attempt, key, AuthFailureReason.ANOTHER_USER);
        }
        return UserToken.in(token, needs);
    }

    private Uni<DownstreamToken> kept(Purpose purpose, Visitor visitor) {
        if (visitor instanceof Visitor.App app) {
            return kept(
                    new TokenSubject(purpose, CallerRole.APP, app.decision().key(), null, null, narrowed(app), null),
                    app.decision().version());
        }
        if (visitor instanceof Visitor.User user) {
            return kept(person(purpose, CallerRole.USER, user.session()), 0);
        }
        return kept(
                visitor instanceof Visitor.Operator operator
                        ? person(purpose, CallerRole.OPERATOR, operator.session())
                        : person(purpose, CallerRole.GUEST, null),
                0);
    }

    Uni<DownstreamToken> kept(Record subject, long version) {
        return downstreamTokens.get(
                new Wanted(subject, version),
                () -> exchange(subject).map(token -> new DownstreamToken(token.value(), issuer.usableFor(token))));
    }

    private Uni<TokenClient.Token> exchange(Record subject) {
        return issuer.exchange(
                subject instanceof UserToken
                        ? Map.of(UserToken.PARAMETER, codec.text(subject))
                        : Map.of("subject_token", codec.text(subject), "subject_token_type", TokenSubject.TYPE));
    }

    private static @Nullable List<String> narrowed(Visitor.App app) {
        return app.rights().equals(app.decision().rights())
                ? null
                : app.rights().scopes();
    }

    private static TokenSubject person(Purpose purpose, String role, @Nullable SignedIn session) {
        return new TokenSubject(
                purpose,
                role,
                null,
                session == null ? null : session.id(),
                session == null ? null : session.did(),
                null,
                null);
    }
}
