package io.gatehouse.registry.consent;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.registry.fields.PartnerMetadata;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** An app holds at most one active grant per subject and scope, so withdrawing it leaves no twin behind. */
@Entity
@Table(name = "grants")
public class Grant {

    @Id
    private UUID grantId;

    private long version;
    private String appId;

    @Embedded
    private Terms terms;

    private @Nullable UUID grantedBy;
    private ObjectNode metadata;
    private Instant createdAt;
    private Instant grantedAt;
    private @Nullable Instant revokedAt;

    protected Grant() {}

    Grant(AppId app, Terms terms, Instant now) {
        this.grantId = Ids.next();
        this.appId = app.value();
        this.terms = terms;
        this.metadata = PartnerMetadata.none();
        this.createdAt = now;
        this.grantedAt = now;
    }

    /** Gives the capabilities that the grant has gained. */
    List<String> give(Terms more, Decider verdict, Instant now) {
        List<String> gained = more.capabilities().stream()
                .filter(name -> version == 0 || !terms.capabilities().contains(name))
                .toList();
        terms = terms.widenedBy(more).knowing(verdict.did());
        grantedBy = verdict.person().map(UserId::value).orElse(null);
        grantedAt = now;
        metadata = verdict.addedTo(metadata);
        version++;
        return gained;
    }

    /** Passes a later version that this database has lost, and is withdrawn if that was. */
    void pass(long laterVersion, boolean withdrawn, Instant now) {
        version = Math.max(version, laterVersion) + 1;
        if (withdrawn && active()) {
            revokedAt = now;
        }
    }

    void withdraw(Decider verdict, Instant now) {
        revokedAt = now;
        metadata = verdict.addedTo(metadata);
        version++;
    }

    boolean active() {
        return revokedAt == null;
    }

    UUID id() {
        return grantId;
    }

    AppId app() {
        return new AppId(appId);
    }

    Terms terms() {
        return terms;
    }

    GrantSnapshot snapshot() {
        return new GrantSnapshot(
                grantId,
                version,
                app(),
                terms.subjectType(),
                terms.subjectId(),
                terms.scope(),
                terms.capabilities(),
                active(),
                terms.did());
    }

    GrantView view() {
        return new GrantView(
                grantId,
                app(),
                terms.scope(),
                terms.capabilities(),
                terms.subjectType(),
                terms.subjectId(),
                terms.did(),
                terms.executionMode(),
                active() ? GrantView.GrantStatus.ACTIVE : GrantView.GrantStatus.REVOKED,
                grantedBy,
                grantedAt,
                revokedAt,
                metadata,
                createdAt,
                requireNonNullElse(revokedAt, grantedAt));
    }
}
