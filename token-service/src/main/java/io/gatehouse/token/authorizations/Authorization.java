package io.gatehouse.token.authorizations;

import static java.util.Objects.requireNonNull;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.oauth.TokenOrders;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.token.apps.AppCopy;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One time that a user connected an app, and the rules of its code and refresh tokens. It keeps only their hashes. */
@Entity
@Table(name = "authorizations")
public class Authorization {
    static final Duration CODE_LIFETIME = Duration.ofMinutes(1);
    /** For how long a refresh token that was just replaced gives the same successor again. */
    static final Duration GRACE = Duration.ofSeconds(30);
    /** Each refresh starts it anew. */
    static final Duration REFRESH_LIFETIME = Duration.ofDays(90);

    @Id
    private UUID authorizationId;

    private String appId;
    private long keyEpoch;
    private boolean publicClient;
    private String did;
    private @Nullable String handle;
    private Instant authTime;
    private String[] scopes;
    private String[] capabilities;
    private UUID[] grantIds;
    private String stateHash;

    @SuppressWarnings("UnusedVariable") // Read by queries.
    private String codeSha256;

    private String codeChallenge;
    private String redirectUri;
    private @Nullable String nonce;
    private boolean redeemed;

    @SuppressWarnings("UnusedVariable") // Read by queries.
    private @Nullable String familySha256;

    private int generation;
    private @Nullable String refreshSha256;
    private @Nullable String rotationSalt;
    private @Nullable Instant rotatedAt;

    /** Of the code, and then of the refresh token. */
    private Instant expiresAt;

    private boolean ended;

    protected Authorization() {}

    Authorization(TokenOrders.Authorize order, long keyEpoch, Secret code, Instant now) {
        this.authorizationId = Ids.next();
        this.appId = order.consent().appId().value();
        this.keyEpoch = keyEpoch;
        this.publicClient = order.publicClient();
        this.did = order.consent().did();
        this.handle = order.handle();
        this.authTime = order.authTime();
        this.scopes = order.consent().rights().scopeArray();
        this.capabilities = order.consent().rights().capabilityArray();
        this.grantIds = order.grantIds().toArray(UUID[]::new);
        this.stateHash = order.stateHash();
        this.codeSha256 = code.sha256();
        this.codeChallenge = order.codeChallenge();
        this.redirectUri = order.redirectUri();
        this.nonce = order.nonce();
        this.expiresAt = now.plus(CODE_LIFETIME);
    }

    /** What began under a secret is never had without one, even once the app is public. */
    void requireClient(KeyRef client) {
        if (!client.appId().equals(app())) {
            throw invalidGrant("It was issued to another app.");
        }
        if (client.namesNoKey() && !publicClient) {
            throw invalidGrant("It was issued while the app was confidential, so it needs the app's key.");
        }
    }

    /** Says whether the code was used before. Only a request that would have been granted counts as a use. */
    boolean isReplayedBy(TokenOrders.Redeem order) {
        if (!redirectUri.equals(order.redirectUri())) {
            throw invalidGrant("The redirect_uri is not that of the authorization request.");
        }
        if (!new Secret(codeChallenge).matches(order.codeChallenge())) {
            throw invalidGrant("The code_verifier does not match the code_challenge.");
        }
        return redeemed;
    }

    /** Gives the first refresh token, if the client is to have one. */
    Optional<RefreshToken> redeem(boolean offline, Instant now) {
        requireUnexpired("The code has expired. It is good for a minute.", now);
        redeemed = true;
        if (!offline) {
            return Optional.empty();
        }
        RefreshToken first = RefreshToken.first();
        familySha256 = first.family().sha256();
        return Optional.of(hold(first, now));
    }

    /** Whether the token was replaced, and is not just that of a client that lost our answer. */
    boolean isReplayedBy(RefreshToken presented, Instant now) {
        return presented.generation() < generation
                && successorInGrace(presented, now).isEmpty();
    }

    RefreshToken rotate(RefreshToken presented, Instant now) {
        requireUnexpired("The refresh token has expired, since it was not used for 90 days.", now);
        if (!isCurrent(presented)) {
            return successorInGrace(presented, now)
                    .orElseThrow(() -> invalidGrant("The refresh token is not one of ours."));
        }
        rotationSalt = Secret.randomHex(32);
        return hold(presented.successor(rotationSalt), now);
    }

    boolean takes(RefreshToken presented, Instant now) {
        return isCurrent(presented) && now.isBefore(expiresAt);
    }

    /** Says whether that is news. */
    boolean end(Instant now) {
        if (ended) {
            return false;
        }
        ended = true;
        expiresAt = now;
        return true;
    }

    /** The epoch rises when the app is revoked, so reactivating it brings nothing back. */
    boolean outlives(AppCopy app) {
        return !ended && keyEpoch == app.keyEpoch();
    }

    public UUID id() {
        return authorizationId;
    }

    public AppId app() {
        return new AppId(appId);
    }

    public UserId user() {
        return UserId.ofDid(did);
    }

    public String did() {
        return did;
    }

    public Rights rights() {
        return Rights.of(scopes, capabilities);
    }

    public Instant expiresAt() {
        return expiresAt;
    }

    Optional<String> handle() {
        return Optional.ofNullable(handle);
    }

    Optional<String> nonce() {
        return Optional.ofNullable(nonce);
    }

    Instant authTime() {
        return authTime;
    }

    List<UUID> grantIds() {
        return List.of(grantIds);
    }

    String stateHash() {
        return stateHash;
    }

    static ApiException invalidGrant(String sentence) {
        return ApiException.badRequest("invalid_grant", sentence);
    }

    private Optional<RefreshToken> successorInGrace(RefreshToken presented, Instant now) {
        return rotationSalt == null || !now.isBefore(requireNonNull(rotatedAt).plus(GRACE))
                ? Optional.empty()
                : Optional.of(presented.successor(rotationSalt)).filter(this::isCurrent);
    }

    private boolean isCurrent(RefreshToken token) {
        return token.text().sha256().equals(refreshSha256);
    }

    private RefreshToken hold(RefreshToken token, Instant now) {
        generation = token.generation();
        refreshSha256 = token.text().sha256();
        rotatedAt = now;
        expiresAt = now.plus(REFRESH_LIFETIME);
        return token;
    }

    private void requireUnexpired(String otherwise, Instant now) {
        if (!now.isBefore(expiresAt)) {
            throw invalidGrant(otherwise);
        }
    }
}
