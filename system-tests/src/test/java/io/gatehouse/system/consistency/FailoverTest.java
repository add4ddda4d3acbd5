package io.gatehouse.system.consistency;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Metrics;
import io.gatehouse.system.support.OwnStack;
import io.gatehouse.system.support.PrivateStack;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

/**
 * A streaming standby of PostgreSQL and a replica of Redis take over. The old primaries stay up, read-only and with
 * their connections open, and the names move to another address in the hosts file that the services read.
 */
@OwnStack
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FailoverTest {
    private static final int POSTGRES = 60;
    private static final int REDIS = 61;

    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private Path hosts;
    private Stack primary;
    private Stack standby;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        InetAddress elsewhere = InetAddress.getByAddress(new byte[] {127, 0, 0, 2});
        hosts = Files.writeString(
                folder.resolve("hosts"),
                "127.0.0.1 localhost postgres.example redis.example "
                        + InetAddress.getLocalHost().getHostName() + "\n");
        PrivateStack first = closing(new PrivateStack(folder.resolve("primary")));
        primary = first.upWithStoresOnly();
        first.down();
        // A copy of a stopped cluster is a base backup. The second stack gets the same passwords.
        assertThat(Shell.run("cd %s && cp -a primary standby && rm -r standby/stores/kafka".formatted(folder))
                        .status())
                .isZero();
        Path cluster = folder.resolve("standby/stores/postgres");
        Files.createFile(cluster.resolve("standby.signal"));
        Files.writeString(
                cluster.resolve("postgresql.auto.conf"),
                "primary_conninfo = '%s'%n".formatted(primary.env("DATABASE_URL")));

        first.up(Map.of(
                "GATEHOUSE_DATABASE_URL",
                        "postgresql://postgres.example:%d/gatehouse".formatted(primary.port(POSTGRES)),
                "GATEHOUSE_REDIS_URL", primary.env("REDIS_URL").replace("127.0.0.1", "redis.example"),
                "GATEHOUSE_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1 -Djdk.net.hosts.file=" + hosts));
        standby = closing(new PrivateStack(folder.resolve("standby"))).upWithStoresOnly();
        closing(new Forwarder(elsewhere, primary.port(POSTGRES), standby.port(POSTGRES)));
        closing(new Forwarder(elsewhere, primary.port(REDIS), standby.port(REDIS)));
    }

    @AfterAll
    void stop() throws Exception {
        for (AutoCloseable one : started) {
            one.close();
        }
    }

    @Test
    void theServicesFollowPostgresToItsStandby() throws IOException {
        try (var partner = new Subscriber(primary)) {
            partner.awaitReceived(partner.publish(partner.app.audience()));

            var unused = primary.demote("postgres");
            primary.awaitMissed("postgres");
            expect(503, partner.operator().post(partner.path() + "/rotate-key"));
            expect(503, partner.operator().get(partner.path()));
            String meanwhile = partner.publish(partner.app.audience());
            Object written = Database.sql(primary, "SELECT pg_current_wal_flush_lsn()::text AS lsn")
                    .get(0)
                    .get("lsn");
            await().until(() -> !Database.sql(standby, "SELECT WHERE pg_last_wal_replay_lsn() >= ?::pg_lsn", written)
                    .isEmpty());
            Database.sql(standby, "SELECT pg_promote()");
            move("postgres.example");

            awaitUp("gatehouse_database_up");
            partner.awaitReceived(meanwhile);
            expect(200, partner.operator().post(partner.path() + "/revoke"));
            assertThat(partner.verify(partner.app.key())).isEqualTo(401);
            assertThat(Database.sql(
                            standby,
                            "SELECT FROM token.apps WHERE app_id = ? AND status = 'REVOKED'",
                            partner.app.id()))
                    .hasSize(1);
        }
    }

    @Test
    void theServicesFollowRedisToItsReplicaAndWaitOutOneThatIsFull() throws IOException {
        try (var partner = new Subscriber(primary);
                Jedis old = primary.redis();
                Jedis next = standby.redis()) {
            String password = URI.create(primary.env("REDIS_URL")).getUserInfo().substring(1);
            Stream.of(old, next).forEach(redis -> redis.configSet("masterauth", password));
            next.replicaof("127.0.0.1", primary.port(REDIS));
            await().until(() -> next.info("replication").contains("master_link_status:up"));
            // Many at once, so that the pools hold many connections to the old primary.
            assertThat(AtOnce.call(16, each -> partner.verify(partner.app.key())))
                    .containsOnly(200);

            next.replicaofNoOne();
            old.replicaof("127.0.0.1", standby.port(REDIS));
            primary.awaitMissed("redis");
            assertThat(partner.verify(partner.app.key())).isEqualTo(200);
            expect(503, partner.operator().post(partner.path() + "/rotate-key"));
            move("redis.example");
            awaitUp("gatehouse_redis_up");

            next.configSet("maxmemory", "1");
            primary.awaitMissed("redis");
            next.configSet("maxmemory", "0");
            awaitUp("gatehouse_redis_up");

            assertThat(AtOnce.call(
                            8,
                            each -> partner.operator()
                                    .post(partner.path() + "/revoke")
                                    .statusCode()))
                    .containsOnly(200);
            assertThat(partner.verify(partner.app.key())).isEqualTo(401);
            assertThat(next.exists("gatehouse:{" + partner.app.id() + "}:fence"))
                    .isTrue();
        }
    }

    private void move(String name) throws IOException {
        Files.writeString(hosts, Files.readString(hosts).replace(" " + name, "") + "127.0.0.2 " + name + "\n");
    }

    private void awaitUp(String gauge) {
        await().untilAsserted(() -> assertThat(Metrics.ofAll(primary).series())
                .filteredOn(line -> line.startsWith(gauge))
                .isNotEmpty()
                .allMatch(line -> line.endsWith(" 1.0")));
    }

    private <T extends AutoCloseable> T closing(T resource) {
        started.push(resource);
        return resource;
    }
}
