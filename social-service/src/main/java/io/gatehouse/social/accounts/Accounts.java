package io.gatehouse.social.accounts;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.social.gateway.GatewayClient;
import io.gatehouse.social.repos.AccountStatus;
import io.gatehouse.social.repos.RepoReader;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.LeaseStore;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;

/** Keeps the status and the handle of each account that we follow. */
@Singleton
public class Accounts {
    /** What the AT Protocol calls an account whose handle does not point back to it. */
    public static final String NO_HANDLE = "handle.invalid";

    /** An account that is back may find its password good again. */
    private static final String SET_STATUS = """
            WITH changed AS (UPDATE accounts SET status = $2 WHERE did = $1 AND status <> $2 RETURNING did),
            forgiven AS (
                UPDATE community_accounts SET password_refused = false
                WHERE $2 = 'active' AND did IN (SELECT did FROM changed))
            SELECT FROM changed""";

    /** Whoever had the handle before loses it in the same statement, and is looked up next. */
    private static final String SET_HANDLE = """
            WITH of_members AS (%s), of_communities AS (%s), of_private_communities AS (%s),
            of_former_holders AS (
                UPDATE accounts SET handle = $4, recheck_at = now() WHERE handle = $2 AND did <> $1 AND $2 <> $4)
            UPDATE accounts SET handle = $2 WHERE did = $1 AND handle IS DISTINCT FROM $2""".formatted(
                    renaming("members", "user_id = $3"),
                    renaming("communities", "did = $1"),
                    renaming("private_communities", "did = $1"));

    private final Database database;
    private final Sql sql;
    private final RepoReader reader;
    private final GatewayClient gateway;
    private final Checks checks;
    private final LeaseStore leases;

    Accounts(Database database, RepoReader reader, GatewayClient gateway, Checks checks, LeaseStore leases) {
        this.database = database;
        this.sql = database.sql();
        this.reader = reader;
        this.gateway = gateway;
        this.checks = checks;
        this.leases = leases;
    }

    public static boolean isDid(String text) {
        return text.length() <= 512 && text.matches("did:[a-z]+:[\\w.:%-]*[\\w.-]");
    }

    /** As last seen. An account that is new to us is looked up, and followed from then on. */
    public Uni<AccountStatus> statusOf(String did) {
        return sql.first(
                        "SELECT status FROM accounts WHERE did = $1 AND (handle IS NOT NULL OR status <> 'active')",
                        row -> AccountStatus.in(row, "status"),
                        did)
                .chain(known ->
                        known.map(status -> Uni.createFrom().item(status)).orElseGet(() -> refresh(did)));
    }

    /** Asks the source. The lease keeps an older answer from being saved over a newer one. */
    public Uni<AccountStatus> refresh(String did) {
        return leases.holding(
                did + " account",
                () -> reader.status(did)
                        .call(status -> saveStatus(did, status))
                        .call(status -> Steps.when(status.isActive(), () -> refreshHandle(did))));
    }

    /** A change commits with the check that carries it to the account's communities and memberships. */
    private Uni<Void> saveStatus(String did, AccountStatus status) {
        return database.inTransaction(transaction -> transaction
                .sql()
                .change(SET_STATUS, did, status)
                .chain(changed -> Steps.when(
                        changed > 0,
                        () -> checks.add(
                                transaction.sql(),
                                List.of(Check.of(did, Check.Kind.CLAIMS), Check.of(did, Check.Kind.COMMUNITY)),
                                true))));
    }

    /** A handle that cannot be confirmed now stays as it was, and is tried again soon. */
    private Uni<Integer> refreshHandle(String did) {
        return gateway.identifyAfresh(did, why -> ApiException.badRequest("account_not_found", why))
                .chain(identity -> sql.change(SET_HANDLE, did, identity.handle(), identity.id(), NO_HANDLE))
                .onFailure(ApiException.class)
                .recoverWithUni(() -> sql.change(
                        "UPDATE accounts SET recheck_at = least(recheck_at, now() + interval '10 minutes') WHERE did = $1",
                        did));
    }

    private static String renaming(String table, String isOwn) {
        return """
                UPDATE %1$s SET handle = CASE WHEN %2$s THEN $2 ELSE $4 END
                WHERE (%2$s AND handle <> $2) OR (handle = $2 AND NOT %2$s AND $2 <> $4)""".formatted(table, isOwn);
    }
}
