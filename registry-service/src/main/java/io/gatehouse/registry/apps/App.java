package io.gatehouse.registry.apps;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.oauth.RedirectUris;
import io.gatehouse.common.oauth.RegisteredClient;
import io.gatehouse.common.settings.RateLimit;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The one record of an app, whichever API made it, and the rules by which it changes. */
@Entity
@Table(name = "apps")
public class App {

    @Id
    private String appId;

    private UUID position;
    private long version;
    private long keyEpoch;

    /** Until the first key has been issued, the row only reserves the id and the domain. */
    private boolean confirmed;

    private String name;
    private @Nullable String domain;

    @Enumerated(EnumType.STRING)
    private AppKind kind;

    @Enumerated(EnumType.STRING)
    private AppStatus status;

    @Enumerated(EnumType.STRING)
    private @Nullable AppStatus statusBeforeRevocation;

    private boolean revokedByOperator;
    private boolean reviewed;
    private boolean firstParty;
    private @Nullable UUID ownerUserId;
    private @Nullable UUID claimantUserId;
    private String[] redirectUris;
    private boolean publicClient;

    /** Follows from the two above. It is stored so that a preflight, which names no app, can be answered from an index. */
    @SuppressWarnings("UnusedVariable")
    private String[] browserOrigins;

    private String[] scopes;
    private String[] capabilities;
    private @Nullable Integer maxRequests;
    private @Nullable Long windowMs;
    private ObjectNode metadata;
    private @Nullable ObjectNode declaration;
    private Instant createdAt;
    private Instant updatedAt;

    protected App() {}

    public App(NewApp app, long firstVersion, Instant now) {
        appId = app.id().value();
        position = Ids.next();
        version = firstVersion;
        keyEpoch = firstVersion;
        name = app.name();
        domain = app.domain();
        kind = app.kind();
        status = app.status();
        ownerUserId = app.owner() == null ? null : app.owner().value();
        claimantUserId = app.claimant() == null ? null : app.claimant().value();
        redirectUris = app.redirectUris().toArray(String[]::new);
        publicClient = app.publicClient();
        browserOrigins = originsOf(publicClient, redirectUris);
        scopes = app.rights().scopeArray();
        capabilities = app.rights().capabilityArray();
        metadata = app.metadata();
        declaration = app.declaration();
        createdAt = now;
        updatedAt = now;
    }

    /** A review vouches for a name and a domain, so it does not outlive an owner's change to them. */
    void rename(@Nullable String newName, @Nullable String newDomain, Caller by) {
        requireUnrevoked();
        boolean same = (newName == null || newName.equals(name)) && (newDomain == null || newDomain.equals(domain));
        reviewed &= same || by instanceof Caller.Operator;
        name = requireNonNullElse(newName, name);
        domain = newDomain == null ? domain : newDomain;
    }

    void configureClient(@Nullable List<String> newRedirectUris, @Nullable Boolean nowPublic) {
        requireUnrevoked();
        redirectUris = newRedirectUris == null ? redirectUris : newRedirectUris.toArray(String[]::new);
        publicClient = requireNonNullElse(nowPublic, publicClient);
        browserOrigins = originsOf(publicClient, redirectUris);
    }

    public void revoke(Caller by) {
        if (status != AppStatus.REVOKED) {
            statusBeforeRevocation = status;
            status = AppStatus.REVOKED;
            keyEpoch++;
        }
        revokedByOperator |= by instanceof Caller.Operator;
    }

    /** Opens a key epoch for one attempt to reactivate, which voids the key of any other attempt. */
    public void prepareReactivation(Caller by) {
        requireReactivatableBy(by);
        keyEpoch++;
        version++;
    }

    public void reactivate(Caller by, long preparedEpoch) {
        requireReactivatableBy(by);
        if (keyEpoch != preparedEpoch) {
            throw ApiException.conflict("concurrent_change", "Another request is reactivating the app.");
        }
        moveTo(requireNonNull(statusBeforeRevocation), by);
    }

    public void moveTo(AppStatus next, Caller by) {
        if (next == AppStatus.REVOKED) {
            revoke(by);
        } else {
            status = next;
            statusBeforeRevocation = null;
            revokedByOperator = false;
        }
    }

    public void review(@Nullable Boolean nowReviewed, @Nullable Boolean nowFirstParty, Rights rights) {
        reviewed = requireNonNullElse(nowReviewed, reviewed);
        firstParty = requireNonNullElse(nowFirstParty, firstParty);
        scopes = rights.scopeArray();
        capabilities = rights.capabilityArray();
    }

    public void limitTo(RateLimit limit) {
        maxRequests = limit.maxRequests();
        windowMs = limit.windowMs();
    }

    /**
     * Takes on what a later version took away, which this database has lost, and nothing that it gave. A snapshot does not say
     * who revoked the app, nor whether it kept its review and its first-party mark, so an operator must give those back.
     */
    public void narrowTo(long laterVersion, long laterKeyEpoch, AppStatus laterStatus, Rights laterRights) {
        if (laterStatus == AppStatus.REVOKED && status != AppStatus.REVOKED) {
            statusBeforeRevocation = status;
            status = AppStatus.REVOKED;
            revokedByOperator = true;
            keyEpoch++;
        } else if (status == AppStatus.ACTIVE) {
            status = laterStatus;
        }
        review(false, false, rights().within(laterRights));
        keyEpoch = Math.max(keyEpoch, laterKeyEpoch);
        // The change itself raises it past the later one.
        version = Math.max(version + 1, laterVersion);
    }

    public void claimFor(UserId user) {
        ownerUserId = user.value();
    }

    void touch(Instant now) {
        version++;
        updatedAt = now;
    }

    /** So that a review vouches for what the operator saw, and not for what the owner has made of it since. */
    public void requireVersion(long seen) {
        if (version != seen) {
            throw ApiException.conflict("app_changed", "The app has changed since you saw it. Look at it again.");
        }
    }

    public void requireUnrevoked() {
        if (status == AppStatus.REVOKED) {
            throw ApiException.conflict("app_revoked", "The app is revoked.");
        }
    }

    public boolean answersTo(Caller caller) {
        return caller.speaksFor(id(), UserId.ofNullable(ownerUserId));
    }

    public AppId id() {
        return new AppId(appId);
    }

    public Rights rights() {
        return Rights.of(scopes, capabilities);
    }

    public Optional<UserId> owner() {
        return Optional.ofNullable(UserId.ofNullable(ownerUserId));
    }

    public Optional<UserId> claimant() {
        return Optional.ofNullable(UserId.ofNullable(claimantUserId));
    }

    public Optional<ObjectNode> declaration() {
        return Optional.ofNullable(declaration);
    }

    public AppView view() {
        return new AppView(
                id(),
                name,
                domain,
                kind,
                status,
                reviewed,
                firstParty,
                UserId.ofNullable(ownerUserId),
                List.of(redirectUris),
                publicClient,
                List.of(scopes),
                List.of(capabilities),
                metadata,
                createdAt,
                updatedAt,
                version,
                null);
    }

    public AppSnapshot snapshot() {
        RateLimit limit = maxRequests == null || windowMs == null ? null : new RateLimit(maxRequests, windowMs);
        return new AppSnapshot(
                id(),
                version,
                keyEpoch,
                name,
                domain,
                status,
                UserId.ofNullable(ownerUserId),
                List.of(scopes),
                List.of(capabilities),
                limit,
                createdAt);
    }

    public RegisteredClient client() {
        return new RegisteredClient(id(), name, status, publicClient, List.of(redirectUris), rights());
    }

    boolean confirmed() {
        return confirmed;
    }

    boolean revokedByOperator() {
        return revokedByOperator;
    }

    UUID position() {
        return position;
    }

    private static String[] originsOf(boolean publicClient, String[] redirectUris) {
        return new RedirectUris(publicClient ? List.of(redirectUris) : List.of())
                .origins()
                .toArray(String[]::new);
    }

    private void requireReactivatableBy(Caller caller) {
        if (status != AppStatus.REVOKED) {
            throw ApiException.conflict("app_not_revoked", "The app is not revoked.");
        }
        if (revokedByOperator && !(caller instanceof Caller.Operator)) {
            throw ApiException.forbidden(
                    "revoked_by_operator", "An operator revoked the app, so only an operator can reactivate it.");
        }
    }
}
