package io.gatehouse.webhook.alerts;

import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlClient;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.UUID;

/** Adds, confirms and removes alert addresses. Each change commits with its audit entry. */
@Singleton
class AlertAddresses {

    static final Duration TOKEN_LIFETIME = Duration.ofDays(3);

    private static final int MOST_ADDRESSES = 5;
    private static final int CONFIRMATIONS_PER_DAY = 10;

    private static final String LOCK =
            "SELECT pg_advisory_xact_lock('alert_addresses'::regclass::oid::integer, hashtext($1))::text";

    private static final String OF_APP = "SELECT * FROM alert_addresses WHERE app_id = $1 ORDER BY id";

    private static final String ADD =
            "INSERT INTO alert_addresses (id, app_id, address) VALUES ($1, $2, $3) RETURNING *";

    private static final String ASK = """
            INSERT INTO mails (app_id, address_id) SELECT $1, $2 WHERE $3 > (
                SELECT count(*) FROM mails
                WHERE app_id = $1 AND cause IS NULL AND created_at > now() - interval '24 hours')""";

    private static final String NEW_TOKEN = """
            UPDATE alert_addresses SET token_sha256 = $2, token_until = now() + $3::bigint * interval '1 second'
            WHERE id = $1""";

    private static final String BY_TOKEN =
            "SELECT * FROM alert_addresses WHERE token_sha256 = $1 AND token_until > now() FOR UPDATE";

    private static final String CONFIRM = "UPDATE alert_addresses SET confirmed_at = now() WHERE id = $1";

    private static final String REMOVE = "DELETE FROM alert_addresses WHERE id = $1 AND app_id = $2 RETURNING *";

    private final Pool database;
    private final AuditLog audit;

    /** The audit log outlives an address, so it gets only the domain. */
    private record Details(UUID addressId, String domain) {}

    AlertAddresses(Pool database, AuditLog audit) {
        this.database = database;
        this.audit = audit;
    }

    /** Until the transaction ends, so that what is done at once cannot pass a limit together. */
    static Uni<?> lock(Sql transaction, AppId app) {
        return transaction.change(LOCK, app);
    }

    Uni<List<AlertAddress>> of(AppId app) {
        return Sql.on(database).list(OF_APP, AlertAddress::of, app);
    }

    /** An address that is there already is asked to confirm again, unless it has. */
    Uni<AlertAddress> add(AppId app, Cause cause, String address) {
        if (!MailAddresses.isValid(address)) {
            throw ApiException.invalid("address", "must be one e-mail address in ASCII, such as ops@example.com");
        }
        return database.withTransaction(transaction -> {
            Sql sql = Sql.on(transaction);
            return lock(sql, app)
                    .chain(() -> sql.list(OF_APP, AlertAddress::of, app))
                    .chain(held -> held.stream()
                            .filter(known -> known.address().equalsIgnoreCase(address))
                            .findFirst()
                            .map(known -> Uni.createFrom().item(known))
                            .orElseGet(() -> insert(transaction, app, cause, address, held.size())))
                    .call(added -> added.confirmed() ? Uni.createFrom().voidItem() : askToConfirm(sql, app, added));
        });
    }

    /** Replaces any earlier one. Only its hash is kept. */
    Uni<Secret> newToken(UUID addressId) {
        Secret token = new Secret(Secret.randomHex(24));
        return Sql.on(database)
                .change(NEW_TOKEN, addressId, token.sha256(), TOKEN_LIFETIME.toSeconds())
                .replaceWith(token);
    }

    /** Doing it twice changes nothing. */
    Uni<Void> confirm(Cause cause, Secret token) {
        return database.withTransaction(transaction -> Sql.on(transaction)
                .first(BY_TOKEN, row -> row, token.sha256())
                .map(found -> found.orElseThrow(() -> ApiException.notFound(
                        "confirmation_not_found",
                        "This link has expired, or a newer one was sent. The app's owner can send another.")))
                .chain(row -> {
                    AlertAddress address = AlertAddress.of(row);
                    AppId app = new AppId(row.getString("app_id"));
                    return address.confirmed()
                            ? Uni.createFrom().voidItem()
                            : Sql.on(transaction)
                                    .change(CONFIRM, address.id())
                                    .chain(() -> audit(transaction, app, cause, "alert_address.confirmed", address));
                }));
    }

    Uni<Void> remove(AppId app, Cause cause, String id) {
        UUID addressId = Sql.idOf(id).orElseThrow(AlertAddress::notFound);
        return database.withTransaction(transaction -> Sql.on(transaction)
                .first(REMOVE, AlertAddress::of, addressId, app)
                .map(removed -> removed.orElseThrow(AlertAddress::notFound))
                .chain(removed -> audit(transaction, app, cause, "alert_address.removed", removed)));
    }

    private Uni<AlertAddress> insert(SqlClient transaction, AppId app, Cause cause, String address, int held) {
        if (held >= MOST_ADDRESSES) {
            throw ApiException.conflict(
                    "too_many_alert_addresses", "An app may have at most " + MOST_ADDRESSES + " alert addresses.");
        }
        return Sql.on(transaction)
                .one(ADD, AlertAddress::of, Ids.next(), app, address)
                .call(added -> audit(transaction, app, cause, "alert_address.added", added));
    }

    private static Uni<Integer> askToConfirm(Sql transaction, AppId app, AlertAddress address) {
        return transaction.change(ASK, app, address.id(), CONFIRMATIONS_PER_DAY).invoke(queued -> {
            if (queued == 0) {
                throw ApiException.tooManyRequests(
                        "An app may send " + CONFIRMATIONS_PER_DAY + " confirmation mails in 24 hours.",
                        Duration.ofHours(1));
            }
        });
    }

    private Uni<Void> audit(SqlClient transaction, AppId app, Cause cause, String action, AlertAddress about) {
        String domain = about.address().substring(about.address().indexOf('@') + 1);
        return audit.add(transaction, app, cause, action, new Details(about.id(), domain));
    }
}
