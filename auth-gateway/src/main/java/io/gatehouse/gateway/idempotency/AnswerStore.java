package io.gatehouse.gateway.idempotency;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.jobs.OldRows;
import io.gatehouse.common.secrets.KeyRing;
import io.gatehouse.common.secrets.SealedColumn;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.stores.Sql;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** First answers, in PostgreSQL: losing Redis must not have a write made twice. Every time is the database's. */
@Singleton
class AnswerStore {

    static final Duration KEPT_FOR = Duration.ofHours(24);

    /** How long a request counts as running after its gateway last said so. */
    static final Duration LEASE = Duration.ofSeconds(30);

    private static final String TABLE = "idempotent_requests";

    private static final String CLAIM = """
            INSERT INTO idempotent_requests AS held (id, attempt, created_at, running_until)
            VALUES ($1, $2, now(), now() + $3::bigint * interval '1 second')
            ON CONFLICT (id) DO UPDATE
            SET attempt = $2, created_at = now(), running_until = excluded.running_until, answer = NULL
            WHERE held.created_at < now() - $4::bigint * interval '1 second'
               OR held.answer IS NULL AND held.running_until < now()""";

    private static final String RENEW = """
            UPDATE idempotent_requests SET running_until = now() + $3::bigint * interval '1 second'
            WHERE id = $1 AND attempt = $2""";

    private static final String KEEP = "UPDATE idempotent_requests SET answer = $3 WHERE id = $1 AND attempt = $2";
    private static final String RELEASE = "DELETE FROM idempotent_requests WHERE id = $1 AND attempt = $2";

    private static final String FIND = """
            SELECT answer FROM idempotent_requests
            WHERE id = $1 AND created_at >= now() - $2::bigint * interval '1 second'
              AND (answer IS NOT NULL OR running_until >= now())""";

    private final Sql sql;
    private final KeyRing keyRing;
    private final Codec codec;

    /** The right to carry out a request, until it is kept or released. */
    record Claim(IdempotentRequest request, UUID attempt) {}

    /** An earlier attempt, which has no answer while it is running. */
    record Earlier(@Nullable StoredAnswer answer) {}

    AnswerStore(Pool database, KeyRing keyRing, Codec codec) {
        this.sql = Sql.on(database);
        this.keyRing = keyRing;
        this.codec = codec;
    }

    @Produces
    @Singleton
    static OldRows expired() {
        return OldRows.in(TABLE, "created_at < $1", Optional.of(KEPT_FOR));
    }

    @Produces
    @Singleton
    static SealedColumn answers() {
        return new SealedColumn(TABLE, "answer", "id");
    }

    /** Empty if another attempt has the request, or has answered it. */
    Uni<Optional<Claim>> claim(IdempotentRequest request) {
        Claim claim = new Claim(request, UUID.randomUUID());
        return sql.change(CLAIM, request.id(), claim.attempt(), LEASE.toSeconds(), KEPT_FOR.toSeconds())
                .map(rows -> Optional.of(claim).filter(ours -> rows == 1));
    }

    Uni<Integer> renew(Claim claim) {
        return sql.change(RENEW, claim.request().id(), claim.attempt(), LEASE.toSeconds());
    }

    Uni<Integer> keep(Claim claim, StoredAnswer answer) {
        String id = claim.request().id();
        String forTheCaller = claim.request().cipher().seal(new Secret(codec.text(answer)), id);
        return sql.change(KEEP, id, claim.attempt(), keyRing.seal(new Secret(forTheCaller), id));
    }

    Uni<Integer> release(Claim claim) {
        return sql.change(RELEASE, claim.request().id(), claim.attempt());
    }

    Uni<Optional<Earlier>> find(IdempotentRequest request, Duration within) {
        return sql.first(FIND, row -> Optional.ofNullable(row.getString("answer")), request.id(), within.toSeconds())
                .map(found -> found.map(stored ->
                        new Earlier(stored.map(text -> open(request, text)).orElse(null))));
    }

    private StoredAnswer open(IdempotentRequest request, String sealed) {
        try {
            String forTheCaller = keyRing.open(sealed, request.id()).reveal();
            return codec.read(request.cipher().open(forTheCaller, request.id()).reveal(), StoredAnswer.class);
        } catch (IllegalStateException unreadable) {
            Log.warnf("A stored answer does not open: %s", unreadable.getMessage());
            throw ApiException.conflict(
                    "first_answer_lost", "This request was carried out before, and its answer can no longer be read.");
        }
    }
}
