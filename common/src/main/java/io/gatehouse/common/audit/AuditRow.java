package io.gatehouse.common.audit;

import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

@Entity
@Table(name = "audit_log")
class AuditRow {

    @Id
    UUID id;

    String appId;
    Instant at;
    String actor;
    String action;

    @Nullable
    String reason;

    String details;

    AuditRow() {}

    AuditRow(AppId app, Instant at, Cause cause, String action, String details) {
        this.id = Ids.next();
        this.appId = app.value();
        this.at = at;
        this.actor = cause.actor();
        this.action = action;
        this.reason = cause.reason();
        this.details = details;
    }
}
