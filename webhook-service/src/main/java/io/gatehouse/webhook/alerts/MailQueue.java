package io.gatehouse.webhook.alerts;

import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.jobs.OldRows;
import io.gatehouse.common.keys.ExpiringKey;
import io.gatehouse.common.stores.Sql;
import io.quarkus.logging.Log;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.ext.mail.SMTPException;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Sends queued mail, one at a time on each replica and at least once. A mail that fails is tried again for a day. */
@Startup
@Singleton
class MailQueue {

    private static final String LEASE = """
            UPDATE mails m SET due_at = now() + interval '1 minute', attempt_count = attempt_count + 1
            WHERE id = (SELECT id FROM mails WHERE due_at <= now() ORDER BY due_at LIMIT 1 FOR UPDATE SKIP LOCKED)
            RETURNING id, app_id, address_id, subject, body, attempt_count,
                created_at < now() - interval '24 hours' AS stale,
                (SELECT address FROM alert_addresses WHERE id = m.address_id)""";

    /** With no wait, the mail is done with. */
    private static final String RECORD = """
            WITH noted AS (UPDATE alert_addresses SET last_error = $4 WHERE id = $2)
            UPDATE mails SET due_at = now() + $3::bigint * interval '1 second' WHERE id = $1""";

    private static final long LONGEST_WAIT_SECONDS = 900;

    /** Trying these again would only harm the sender's reputation. Others, such as a wrong login, an operator can mend. */
    private static final Set<Integer> NO_SUCH_MAILBOX = Set.of(550, 551, 553);

    private final Sql sql;
    private final Smtp smtp;
    private final AlertAddresses addresses;
    private final Letters letters;
    private final BackgroundTask task;

    /** It has no address once that has been removed, and no letter if it is a confirmation. */
    private record Queued(
            long id,
            AppId app,
            UUID addressId,
            @Nullable String address,
            @Nullable Letter letter,
            int attempt,
            boolean stale) {

        static Queued of(Row row) {
            String subject = row.getString("subject");
            return new Queued(
                    row.getLong("id"),
                    new AppId(row.getString("app_id")),
                    row.getUUID("address_id"),
                    row.getString("address"),
                    subject == null ? null : new Letter(subject, row.getString("body")),
                    row.getInteger("attempt_count"),
                    row.getBoolean("stale"));
        }
    }

    MailQueue(Pool database, Smtp smtp, AlertAddresses addresses, Letters letters, Vertx vertx) {
        this.sql = Sql.on(database);
        this.smtp = smtp;
        this.addresses = addresses;
        this.letters = letters;
        this.task = new BackgroundTask("Sending mail", vertx, Duration.ofSeconds(1), this::sendNext);
        if (!smtp.isOn()) {
            task.stop();
        }
    }

    /** Longer than a key's expiry is told of, so that a repeat of that finds the first mail. */
    @Produces
    @Singleton
    static OldRows oldMails() {
        return OldRows.in("mails", "created_at < $1", Optional.of(ExpiringKey.NOTICE.plusDays(1)));
    }

    void stop(@Observes ShutdownEvent shutdown) {
        task.stop();
    }

    private Uni<?> sendNext() {
        return sql.first(LEASE, Queued::of)
                .chain(next -> next.map(mail -> send(mail).invoke(task::wake)).orElseGet(Uni.createFrom()::nullItem));
    }

    private Uni<Integer> send(Queued mail) {
        String address = mail.address();
        if (address == null) {
            return record(mail, null, null);
        }
        if (mail.stale()) {
            Log.warnf("Mail %d for the app %s could not be sent for a day, and is given up", mail.id(), mail.app());
            return record(mail, null, "A mail could not be sent for a day, and was given up.");
        }
        Letter written = mail.letter();
        Uni<Letter> letter = written == null
                ? addresses.newToken(mail.addressId()).map(token -> letters.confirmation(mail.app(), token))
                : Uni.createFrom().item(written);
        return letter.chain(words -> smtp.send(address, words)
                .onItemOrFailure()
                .transformToUni((sent, failure) -> failure == null ? record(mail, null, null) : failed(mail, failure)));
    }

    /** The server's own words are for the operator, since they can name hosts and accounts. */
    private Uni<Integer> failed(Queued mail, Throwable failure) {
        Log.warnf("Mail %d for the app %s failed: %s", mail.id(), mail.app(), failure);
        if (failure instanceof SMTPException refusal && NO_SUCH_MAILBOX.contains(refusal.getReplyCode())) {
            return record(mail, null, "The mail server refused the mail with " + refusal.getReplyCode() + ".");
        }
        String error = failure instanceof SMTPException refusal
                ? "The mail server answered " + refusal.getReplyCode() + "."
                : "The mail server could not be used.";
        long wait = Math.min(LONGEST_WAIT_SECONDS, 1L << Math.min(mail.attempt(), 10));
        return record(mail, wait, error + " The mail will be tried again.");
    }

    private Uni<Integer> record(Queued mail, @Nullable Long waitSeconds, @Nullable String error) {
        return sql.change(RECORD, mail.id(), mail.addressId(), waitSeconds, error);
    }
}
