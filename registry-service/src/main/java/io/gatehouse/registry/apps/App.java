package io.gatehouse.registry.apps;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.MemberRole;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.oauth.RedirectUris;
import io.gatehouse.common.oauth.RegisteredClient;
import io.gatehouse.common.settings.RateLimit;
import io.gatehouse.registry.team.Team;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.Collection;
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
    /** One of the owners. While nobody has been invited there is no stored team, and this is all of it. */
    private @Nullable UUID ownerUserId;

    private @Nullable Team team;

    // These follow from the team, and are stored for the queries that find a user's apps.
    @SuppressWarnings("UnusedVariable")
    private UUID @Nullable [] ownerIds;

    @SuppressWarnings("UnusedVariable")
    private UUID @Nullable [] memberIds;

    @SuppressWarnings("UnusedVariable")
    private UUID @Nullable [] inviteeIds;

    private @Nullable UUID claimantUserId;
    private String[] redirectUris;
    private boolean publicClient;

    /** Follows from the two above. It is stored so that a preflight, which names no app, can be answered from an index. */
    @SuppressWarnings("UnusedVariable")
    private String[] browserOrigins;

    private String[] scopes;
    private String[] capabilities;
    private String[] pastScopes;
    private String[] pastCapabilities;
    private String[] requestedScopes;
    private String[] requestedCapabilities;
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
        store(AppRights.issued(app.rights()));
        metadata = app.metadata();
        declaration = app.declaration();
        createdAt = now;
        updatedAt = now;
    }

    void rename(@Nullable String newName, @Nullable String newDomain, Caller by) {
        requireUnrevoked();
        boolean same = (newName == null || newName.equals(name)) && (newDomain == null || newDomain.equals(domain));
        keepReviewIf(same, by);
        name = requireNonNullElse(newName, name);
        domain = newDomain == null ? domain : newDomain;
    }

    void configureClient(@Nullable List<String> newRedirectUris, @Nullable Boolean nowPublic, Caller by) {
        requireUnrevoked();
        keepReviewIf(newRedirectUris == null || List.of(redirectUris).containsAll(newRedirectUris), by);
        redirectUris = newRedirectUris == null ? redirectUris : newRedirectUris.toArray(String[]::new);
        publicClient = requireNonNullElse(nowPublic, publicClient);
        browserOrigins = originsOf(publicClient, redirectUris);
    }

    public void changeRights(
            @Nullable List<String> newScopes, @Nullable List<String> newCapabilities, Catalog catalog, Caller by) {
        AppRights next = by instanceof Caller.Operator
                ? allRights().setByOperator(rights().overriddenBy(newScopes, newCapabilities), catalog.everything())
                : allRights().wantedByOwner(newScopes, newCapabilities, catalog.selfService());
        keepReviewIf(rights().cover(next.held()), by);
        store(next);
    }

    /** An operator may write an owner's request back, but does not make or edit it. */
    void requireSameRequest(@Nullable List<String> sentScopes, @Nullable List<String> sentCapabilities) {
        Rights requested = allRights().requested();
        if (!requested.overriddenBy(sentScopes, sentCapabilities).equals(requested)) {
            throw ApiException.invalid(
                    "body", "must leave requestedScopes and requestedCapabilities to the app's owners");
        }
    }

    public void declineRequestedRights() {
        store(allRights().withRequestDeclined());
    }

    public void changeTeam(Team next) {
        if (next.equals(team())) {
            return;
        }
        List<UserId> owners = next.owners();
        ownerUserId = owner().filter(owners::contains)
                .or(() -> owners.stream().findFirst())
                .map(UserId::value)
                .orElse(null);
        // Or whoever was named at registration could take the app back.
        claimantUserId = owners.isEmpty() || claimant().equals(owner()) ? claimantUserId : null;
        team = next;
        ownerIds = arrayOf(owners);
        memberIds = arrayOf(next.joined());
        inviteeIds = arrayOf(next.invitees());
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

    public void review(@Nullable Boolean nowReviewed, @Nullable Boolean nowFirstParty) {
        reviewed = requireNonNullElse(nowReviewed, reviewed);
        firstParty = requireNonNullElse(nowFirstParty, firstParty);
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
        review(false, false);
        store(allRights().setByOperator(rights().within(laterRights), Rights.NONE));
        keyEpoch = Math.max(keyEpoch, laterKeyEpoch);
        // The change itself raises it past the later one.
        version = Math.max(version + 1, laterVersion);
    }

    /** The same for the team. One that has lost its owners so is given another by an operator. */
    public void narrowTeamTo(Collection<UserId> laterMembers, Collection<UserId> laterOwners) {
        if (owner().filter(laterOwners::contains).isEmpty() && owner().isPresent()) {
            claimantUserId = null;
        }
        changeTeam(team().narrowedTo(laterMembers, laterOwners));
    }

    public void claimFor(UserId user, Instant now) {
        if (team == null) {
            ownerUserId = user.value();
        } else {
            changeTeam(team().ownedBy(user, now));
        }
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
        return caller.speaksFor(id(), team().joined());
    }

    /** For a caller to whom the app answers. */
    public void requireMoreThanDeveloper(Caller caller) {
        if (caller instanceof Caller.User user && !team().owners().contains(user.id())) {
            throw MemberRole.ownerRequired();
        }
        // A developer can get any of the app's keys, and keep it after leaving.
        if (caller instanceof Caller.App && team != null) {
            throw ApiException.forbidden("owner_required", "This app has a team, so an owner must sign in to do this.");
        }
    }

    /** Its invitations may have expired. */
    public Team team() {
        Team stored = requireNonNullElse(team, Team.NOBODY);
        return owner().map(owner -> stored.ownedBy(owner, createdAt)).orElse(stored);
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
        return viewFor(new Caller.Guest());
    }

    public AppView viewFor(Caller reader) {
        Rights withheld = allRights().withheld();
        return new AppView(
                id(),
                name,
                domain,
                kind,
                status,
                reviewed,
                firstParty,
                UserId.ofNullable(ownerUserId),
                reader.person().flatMap(team()::roleOf).orElse(null),
                List.of(redirectUris),
                publicClient,
                List.of(scopes),
                List.of(capabilities),
                List.of(requestedScopes),
                List.of(requestedCapabilities),
                withheld.scopes(),
                withheld.capabilities(),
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
                createdAt,
                team == null ? null : team().snapshot());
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

    /** A review vouches for a name, a domain, rights and redirect URIs, so it does not outlive an owner's new ones. */
    private void keepReviewIf(boolean nothingNew, Caller by) {
        reviewed &= nothingNew || by instanceof Caller.Operator;
    }

    private AppRights allRights() {
        return new AppRights(
                rights(), Rights.of(pastScopes, pastCapabilities), Rights.of(requestedScopes, requestedCapabilities));
    }

    private void store(AppRights rights) {
        scopes = rights.held().scopeArray();
        capabilities = rights.held().capabilityArray();
        pastScopes = rights.past().scopeArray();
        pastCapabilities = rights.past().capabilityArray();
        requestedScopes = rights.requested().scopeArray();
        requestedCapabilities = rights.requested().capabilityArray();
    }

    private static UUID[] arrayOf(List<UserId> users) {
        return users.stream().map(UserId::value).toArray(UUID[]::new);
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
