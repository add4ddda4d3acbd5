package io.gatehouse.token.keys;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.KeyStatus;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.stores.Sql;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What we keep of an API key: its SHA-256, never the key. */
@Entity
@Table(name = "api_keys")
public class StoredKey {

    /** What {@link #of} reads beside {@code app_id}, from {@code api_keys k}. */
    public static final String COLUMNS = """
            k.key_id, k.name, k.is_primary, k.scopes, k.capabilities, k.keeps_writes, k.expires_at, k.replaced_at,
            k.revoked_at""";

    @Id
    private UUID keyId;

    private String appId;

    @SuppressWarnings("UnusedVariable") // Read by queries.
    private String sha256;

    private String hint;
    private String name;
    private boolean isPrimary;

    // Absent where the key follows the app.
    private String @Nullable [] scopes;
    private String @Nullable [] capabilities;

    // Absent where the key started its line.
    private @Nullable UUID line;

    // Both present once it has been reported as leaked.
    private @Nullable UUID leakedLine;
    private @Nullable Instant reportedAt;

    private boolean keepsWrites;
    private boolean keepsEvents;
    private Instant createdAt;
    private @Nullable Instant expiresAt;
    private @Nullable Instant replacedAt;
    private @Nullable Instant revokedAt;

    @Column(insertable = false, updatable = false)
    private @Nullable Instant lastUsedAt;

    protected StoredKey() {}

    StoredKey(AppId app, Secret key, KeyTerms terms, Instant now) {
        keyId = Ids.next();
        appId = app.value();
        sha256 = key.sha256();
        hint = ApiKeys.hint(key);
        name = terms.name();
        isPrimary = terms.primary();
        scopes = terms.scopes() == null ? null : terms.scopes().toArray(String[]::new);
        capabilities =
                terms.capabilities() == null ? null : terms.capabilities().toArray(String[]::new);
        line = terms.line();
        keepsWrites = terms.keepsWrites();
        keepsEvents = terms.keepsEvents();
        createdAt = now;
        expiresAt = terms.expiresAt();
    }

    /** As much as a decision needs, outside any session. */
    public static StoredKey of(Row row) {
        StoredKey key = new StoredKey();
        key.keyId = row.getUUID("key_id");
        key.appId = row.getString("app_id");
        key.name = row.getString("name");
        key.isPrimary = row.getBoolean("is_primary");
        key.scopes = row.getArrayOfStrings("scopes");
        key.capabilities = row.getArrayOfStrings("capabilities");
        key.keepsWrites = row.getBoolean("keeps_writes");
        key.expiresAt = Sql.instantOrNull(row, "expires_at");
        key.replacedAt = Sql.instantOrNull(row, "replaced_at");
        key.revokedAt = Sql.instantOrNull(row, "revoked_at");
        return key;
    }

    public KeyStatus statusAt(Instant now) {
        if (revokedAt != null) {
            return KeyStatus.REVOKED;
        }
        boolean over = expiresAt != null && !now.isBefore(expiresAt);
        if (replacedAt != null) {
            // With no grace, a replica whose clock is behind must not see any either.
            return over || replacedAt.equals(expiresAt) ? KeyStatus.ROTATED : KeyStatus.GRACE;
        }
        return over ? KeyStatus.EXPIRED : KeyStatus.ACTIVE;
    }

    public Rights rightsWithin(Rights app) {
        return terms().rightsOr(app).within(app);
    }

    public KeyRef ref() {
        return new KeyRef(new AppId(appId), keyId);
    }

    /** A key in its grace period has handed the title on. */
    public boolean primary() {
        return isPrimary && replacedAt == null && revokedAt == null;
    }

    public @Nullable Instant expiresAt() {
        return expiresAt;
    }

    /** As its JWTs name it. A reported key keeps the id that leaked, so a request under way gains nothing by the new. */
    public UUID line() {
        return requireNonNullElse(leakedLine, currentLine());
    }

    public boolean keepsWrites() {
        return keepsWrites;
    }

    /** Whether its own capabilities bound the users' events that it reaches. */
    public boolean narrowed() {
        return capabilities != null && !keepsEvents;
    }

    KeyTerms terms() {
        return new KeyTerms(
                name,
                isPrimary,
                scopes == null ? null : List.of(scopes),
                capabilities == null ? null : List.of(capabilities),
                expiresAt,
                currentLine(),
                keepsWrites,
                keepsEvents);
    }

    /** Shared by the keys that replaced one another. Each report of a leak among them gives it a new id. */
    UUID currentLine() {
        return requireNonNullElse(line, keyId);
    }

    /** Whether a report ended it, and nothing has taken its place yet. */
    boolean awaitsSuccessorAt(Instant now) {
        return reportedAt != null && replacedAt == null && (expiresAt == null || now.isBefore(expiresAt));
    }

    String hint() {
        return hint;
    }

    /** Grace never outlasts the key's own expiry. */
    void replace(Instant now, Duration grace) {
        Instant end = now.plus(grace);
        replacedAt = now;
        expiresAt = expiresAt != null && expiresAt.isBefore(end) ? expiresAt : end;
    }

    void revoke(Instant now) {
        revokedAt = now;
    }

    void report(Instant now, UUID nextLine) {
        leakedLine = currentLine();
        line = nextLine;
        reportedAt = now;
    }

    void noteSuccessor(Instant now) {
        if (awaitsSuccessorAt(now)) {
            replacedAt = now;
        }
    }

    KeyView view(Instant now) {
        KeyTerms terms = terms();
        return new KeyView(
                keyId,
                name,
                hint,
                primary(),
                statusAt(now),
                terms.scopes(),
                terms.capabilities(),
                createdAt,
                expiresAt,
                lastUsedAt,
                replacedAt,
                reportedAt);
    }
}
