package io.gatehouse.token.apps;

import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.apps.SubjectType;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;

@Entity
@Table(name = "grants")
class GrantCopy {

    @Id
    UUID grantId;

    long registryVersion;
    String appId;

    @Enumerated(EnumType.STRING)
    SubjectType subjectType;

    String subjectId;
    String scope;
    String[] capabilities;
    boolean active;
    Instant changedAt;

    GrantCopy() {}

    GrantCopy(GrantSnapshot grant, Instant now) {
        changedAt = now;
        grantId = grant.grantId();
        registryVersion = grant.version();
        appId = grant.appId().value();
        subjectType = grant.subjectType();
        subjectId = grant.subjectId();
        scope = grant.scope();
        capabilities = grant.capabilities().toArray(String[]::new);
        active = grant.active();
    }
}
