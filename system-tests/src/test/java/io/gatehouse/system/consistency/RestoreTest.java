package io.gatehouse.system.consistency;

import static io.gatehouse.system.consistency.Subscriber.someone;
import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.compatibility.PostgresDump;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.OwnStack;
import io.gatehouse.system.support.PrivateStack;
import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/** The database goes back to a dump, while Kafka, and what partners hold, do not. */
@OwnStack
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RestoreTest {
    private static final String EMPTY_ALL = """
        SELECT 'TRUNCATE ' || string_agg(relid::regclass::text, ', ') AS statement FROM pg_stat_user_tables
        WHERE relname <> 'flyway_schema_history'""";

    /** This stack has no PDS for a user to connect through. */
    private static final String AUTHORIZATION = """
            INSERT INTO token.authorizations (authorization_id, app_id, key_epoch, public_client, did, auth_time, scopes,
                capabilities, grant_ids, state_hash, code_sha256, code_challenge, redirect_uri, redeemed, generation, expires_at, ended)
            VALUES (gen_random_uuid(), ?, 0, false, '', now(), '{}', '{}', '{}', '', '', '', '', true, 1, 'infinity', false)""";

    private PrivateStack own;
    private Stack stack;
    private Subscriber partner;
    private Subscriber revoked;
    private Api.App lost;
    private String revokedKey;
    private String rotatedKey;
    private final String leaver = someone();
    private final String latecomer = someone();
    private final List<String> sinceBackup = new ArrayList<>();
    private String cursor;

    @BeforeAll
    void backUpWorkOnAndRestore(@TempDir Path folder) throws SQLException, IOException {
        own = new PrivateStack(folder.resolve("stack"));
        stack = own.up(Map.of());
        partner = new Subscriber(stack);
        revoked = new Subscriber(stack);
        JsonPath toRevoke = addKey();
        JsonPath toRotate = addKey();
        revokedKey = toRevoke.getString("apiKey");
        rotatedKey = toRotate.getString("apiKey");
        String grant = partner.grant(leaver);
        Database.sql(stack, "UPDATE registry.audit_log SET at = at - interval '20 years'");

        partner.review(Map.of("firstParty", true));
        Database.sql(stack, AUTHORIZATION, partner.app.id());

        // The setting keeps a value that an earlier restore has used, and the dump has the note of that.
        Instant backupTime = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        Stream.of("registry", "token", "webhook")
                .forEach(schema -> Database.sql(
                        stack,
                        "INSERT INTO " + schema + ".restores (backup_time) VALUES (?::timestamptz)",
                        backupTime.toString()));
        String dump;
        try (Connection database = stack.database()) {
            dump = PostgresDump.of(database);
        }

        expect(200, partner.operator().delete(partner.path() + "/keys/" + toRevoke.getString("key.keyId")));
        expect(
                200,
                partner.operator()
                        .body(Map.of("keyId", toRotate.getString("key.keyId")))
                        .post(partner.path() + "/rotate-key"));
        expect(200, partner.withdraw(grant));
        partner.grant(latecomer);
        partner.review(Map.of("firstParty", false));
        revoked.moveTo("paused");
        revoked.moveTo("revoked");
        lost = Api.registerApp(stack, Map.of());
        IntStream.range(0, 30).forEach(each -> sinceBackup.add(partner.publish(partner.app.audience())));
        partner.awaitReceived(sinceBackup.toArray(String[]::new));
        cursor = logAfter("0").getString("cursor");

        own.down();
        own.upWithStoresOnly();
        Database.sql(stack, (String) Database.sql(stack, EMPTY_ALL).get(0).get("statement"));
        try (Connection database = stack.database();
                Jedis redis = stack.redis()) {
            PostgresDump.restore(dump, database);
            redis.flushAll();
        }
        own.down();
        own.up(Map.of("GATEHOUSE_RESTORED_FROM", backupTime.toString()));
    }

    @AfterAll
    void stop() {
        try (var stopping = own) {
            partner.close();
            revoked.close();
        }
    }

    @Test
    void keysThatWereEndedSinceAreDeadFromTheFirstRequest() {
        assertThat(Stream.of(revokedKey, rotatedKey, revoked.app.key(), lost.key())
                        .map(partner::verify))
                .containsOnly(401);
        assertThat(partner.verify(partner.app.key())).isEqualTo(200);
        assertThat(expect(200, revoked.operator().get(revoked.path())).getString("app.status"))
                .isEqualTo("revoked");
    }

    @Test
    void noRefreshTokenIsLeftSinceAnyMayHaveBeenUsedOrRevoked() {
        assertThat(Database.sql(stack, "SELECT app_id FROM token.authorizations"))
                .isEmpty();
    }

    @Test
    void aFirstPartyMarkThatWasTakenSinceStaysTaken() {
        assertThat(expect(200, partner.operator().get(partner.path())).getBoolean("app.firstParty"))
                .isFalse();
    }

    @Test
    void aGrantThatWasWithdrawnSinceStaysSoAndOneThatIsLostIsEndedEverywhere() {
        assertThat(expect(200, partner.operator().get(partner.path() + "/grants"))
                        .getList("grants.findAll { it.subjectId == '" + leaver + "' }.status"))
                .containsExactly("revoked");
        await().until(() -> Database.sql(
                        stack,
                        "SELECT FROM webhook.grants WHERE active UNION ALL SELECT FROM token.grants WHERE active")
                .isEmpty());
        await().until(() -> !Database.sql(
                        stack, "SELECT FROM webhook.apps WHERE app_id = ? AND status = 'revoked'", lost.id())
                .isEmpty());
    }

    @Test
    void eventsSinceTheBackupAreReadAgainAndAnOldCursorSkipsNothing() {
        String next = partner.publish(partner.app.audience());

        await().untilAsserted(() ->
                assertThat(logAfter(cursor).getList("events.id")).contains(next).containsAll(sinceBackup));
        partner.awaitReceived(next);
    }

    @Test
    void theRegistrysNextChangesAreObeyed() {
        try (var fresh = new Subscriber(stack)) {
            fresh.awaitReceived(fresh.publish(fresh.app.audience()));
        }
        expect(
                200,
                partner.operator()
                        .body(Map.of("maxRequests", 77_777, "windowMs", 60_000))
                        .put(partner.path() + "/rate-limit"));
        assertThat(Api.withKey(stack, partner.app.key())
                        .post("/api/v1/apps/verify")
                        .header("RateLimit-Limit"))
                .isEqualTo("77777");
    }

    @Test
    void withNoRetentionSetNothingOldIsDeleted() {
        // Pruning runs every ten seconds, and the probe's row is written every five.
        Instant started = ((java.sql.Timestamp) Database.sql(stack, "SELECT recovered_at FROM registry.restores")
                        .get(0)
                        .get("recovered_at"))
                .toInstant();
        await().until(() -> !Database.sql(
                        stack,
                        "SELECT FROM registry.probes WHERE at > ?::timestamptz",
                        started.plusSeconds(12).toString())
                .isEmpty());
        assertThat(Database.sql(stack, "SELECT FROM registry.audit_log WHERE at < now() - interval '19 years'"))
                .isNotEmpty();
    }

    private JsonPath addKey() {
        return expect(201, partner.operator().body(Map.of("name", "Another")).post(partner.path() + "/keys"));
    }

    private JsonPath logAfter(String position) {
        return expect(200, Api.withKey(stack, partner.app.key()).get("/api/v1/events?limit=100&cursor=" + position));
    }
}
