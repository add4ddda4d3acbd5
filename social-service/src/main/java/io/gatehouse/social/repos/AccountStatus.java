package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.errors.ApiException;
import io.vertx.mutiny.sqlclient.Row;
import java.util.Locale;
import java.util.stream.Stream;

/** Whether an account's repository is there: https://atproto.com/specs/account#hosting-status */
public enum AccountStatus {
    ACTIVE,
    DEACTIVATED,
    SUSPENDED,
    TAKENDOWN,
    DELETED;

    public static AccountStatus in(Row row, String column) {
        return valueOf(row.getString(column).toUpperCase(Locale.ROOT));
    }

    /** {@code active} decides. The reasons are an open list, so one that we do not know counts as the mildest. */
    static AccountStatus of(JsonNode repoStatus) {
        if (repoStatus.path("active").asBoolean(true)) {
            return ACTIVE;
        }
        return Stream.of(SUSPENDED, TAKENDOWN, DELETED)
                .filter(status ->
                        status.toString().equals(repoStatus.path("status").asText()))
                .findFirst()
                .orElse(DEACTIVATED);
    }

    public boolean isActive() {
        return this == ACTIVE;
    }

    public void requireActive(String did) {
        if (!isActive()) {
            throw ApiException.conflict("account_inactive", "The account %s is %s.".formatted(did, this));
        }
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
