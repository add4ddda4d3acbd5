package io.gatehouse.webhook.apps;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.TeamCopy;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/** What this service knows of an app. */
public record AppCopy(AppId id, AppStatus status, List<UserId> team, List<String> capabilities, Instant createdAt) {

    static AppCopy of(Row row) {
        return new AppCopy(
                new AppId(row.getString("app_id")),
                AppStatus.valueOf(row.getString("status").toUpperCase(Locale.ROOT)),
                TeamCopy.of(row.getUUID("owner_user_id"), row.getArrayOfUUIDs("member_ids")),
                List.of(row.getArrayOfStrings("capabilities")),
                Sql.instant(row, "created_at"));
    }

    /** The gateway stops a revoked app's own calls, but not its team's. */
    public void requireNotRevoked() {
        if (status == AppStatus.REVOKED) {
            throw ApiException.conflict("app_revoked", "The app is revoked. Reactivate it first.");
        }
    }
}
