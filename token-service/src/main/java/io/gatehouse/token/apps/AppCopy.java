package io.gatehouse.token.apps;

import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.apps.TeamCopy;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.settings.RateLimit;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Our copy of an app. Every change to the app, its keys or its grants locks this row and raises its version. */
@Entity
@Table(name = "apps")
public class AppCopy {

    /** What {@link #of} reads, from {@code apps a}. */
    public static final String COLUMNS = """
            a.app_id, a.version, a.name AS app_name, a.domain, a.status, a.scopes AS app_scopes,
            a.capabilities AS app_capabilities, a.max_requests, a.window_ms""";

    @Id
    private String appId;

    private long version;
    private long registryVersion;
    private long keyEpoch;
    private String name;
    private @Nullable String domain;

    @Enumerated(EnumType.STRING)
    private AppStatus status;

    private @Nullable UUID ownerUserId;
    private UUID @Nullable [] memberIds;
    private String[] scopes;
    private String[] capabilities;
    private @Nullable Integer maxRequests;
    private @Nullable Long windowMs;

    protected AppCopy() {}

    /** As much as a decision needs, outside any session. */
    public static AppCopy of(Row row) {
        AppCopy app = new AppCopy();
        app.appId = row.getString("app_id");
        app.version = row.getLong("version");
        app.name = row.getString("app_name");
        app.domain = row.getString("domain");
        app.status = AppStatus.valueOf(row.getString("status"));
        app.scopes = row.getArrayOfStrings("app_scopes");
        app.capabilities = row.getArrayOfStrings("app_capabilities");
        app.maxRequests = row.getInteger("max_requests");
        app.windowMs = row.getLong("window_ms");
        return app;
    }

    /** Takes the snapshot if it is newer than what we hold. */
    public void follow(AppSnapshot app) {
        if (app.version() <= registryVersion) {
            return;
        }
        RateLimit limit = app.rateLimit();
        registryVersion = app.version();
        keyEpoch = app.keyEpoch();
        name = app.name();
        domain = app.domain();
        status = app.status();
        ownerUserId = app.ownerUserId() == null ? null : app.ownerUserId().value();
        memberIds = app.members() == null ? memberIds : app.memberIds();
        scopes = app.rights().scopeArray();
        capabilities = app.rights().capabilityArray();
        maxRequests = limit == null ? null : limit.maxRequests();
        windowMs = limit == null ? null : limit.windowMs();
        raiseVersion();
    }

    public void raiseVersion() {
        version++;
    }

    public void raiseVersionTo(long least) {
        version = Math.max(version, least);
    }

    public AppCopy requireUnrevoked() {
        if (status == AppStatus.REVOKED) {
            throw ApiException.conflict("app_revoked", "The app is revoked. Reactivate it to get a new key.");
        }
        return this;
    }

    public boolean answersTo(Caller caller) {
        return caller.speaksFor(id(), TeamCopy.of(ownerUserId, memberIds));
    }

    public AppId id() {
        return new AppId(appId);
    }

    public long version() {
        return version;
    }

    public long keyEpoch() {
        return keyEpoch;
    }

    public String name() {
        return name;
    }

    public @Nullable String domain() {
        return domain;
    }

    public AppStatus status() {
        return status;
    }

    public Rights rights() {
        return Rights.of(scopes, capabilities);
    }

    public Optional<RateLimit> rateLimit() {
        return maxRequests == null || windowMs == null
                ? Optional.empty()
                : Optional.of(new RateLimit(maxRequests, windowMs));
    }
}
