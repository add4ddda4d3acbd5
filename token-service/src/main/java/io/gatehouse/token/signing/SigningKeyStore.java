package io.gatehouse.token.signing;

import io.gatehouse.common.secrets.KeyRing;
import io.gatehouse.common.secrets.Secret;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.Tuple;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;

/** The signing keys in PostgreSQL, encrypted. */
@Singleton
class SigningKeyStore {

    private final Pool database;
    private final KeyRing ring;

    SigningKeyStore(Pool database, KeyRing ring) {
        this.database = database;
        this.ring = ring;
    }

    /** Oldest first. */
    Uni<List<SigningKey>> all() {
        return database.preparedQuery("SELECT generation, signs_from, sealed_jwk FROM signing_keys ORDER BY generation")
                .execute()
                .map(rows -> rows.stream().map(this::keyIn).toList());
    }

    /** Of replicas that add the same generation at once, one wins and the rest use its key. */
    Uni<Void> add(SigningKey key) {
        return database.preparedQuery(
                        "INSERT INTO signing_keys (generation, signs_from, sealed_jwk) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING")
                .execute(Tuple.of(
                        key.generation(),
                        key.signsFrom().atOffset(ZoneOffset.UTC),
                        ring.seal(key.privateJwk(), placeOf(key.generation()))))
                .replaceWithVoid();
    }

    Uni<Void> dropThoseReplacedBefore(Instant time) {
        return database.preparedQuery(
                        "DELETE FROM signing_keys WHERE generation < (SELECT max(generation) FROM signing_keys WHERE signs_from < $1)")
                .execute(Tuple.of(time.atOffset(ZoneOffset.UTC)))
                .replaceWithVoid();
    }

    private SigningKey keyIn(Row row) {
        int generation = row.getInteger("generation");
        Secret jwk = ring.open(row.getString("sealed_jwk"), placeOf(generation));
        return SigningKey.parse(generation, row.getOffsetDateTime("signs_from").toInstant(), jwk);
    }

    private static String placeOf(int generation) {
        return "signing-key:" + generation;
    }
}
