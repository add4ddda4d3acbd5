package io.gatehouse.token.apps;

import io.gatehouse.common.apps.GrantSnapshot;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.apps.SubjectType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

    /** What a grant of the first release writes although its scope does not. A later approval adds nothing to it. */
    @Column(insertable = false, updatable = false)
    String @Nullable [] keptWrites;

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

    Rights given() {
        return Rights.of(new String[] {scope}, capabilities);
    }

    Stream<String> usableCapabilities() {
        return Stream.concat(
                given().usable().capabilities().stream(),
                Stream.ofNullable(keptWrites).flatMap(Stream::of));
    }
}
