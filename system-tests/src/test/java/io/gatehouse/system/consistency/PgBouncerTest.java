package io.gatehouse.system.consistency;

import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.OwnStack;
import io.gatehouse.system.support.PrivateStack;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every service, as one user, behind a PgBouncer in transaction mode that is told nothing of their settings. */
@OwnStack
class PgBouncerTest {
    private static final int POOLER = 70;

    /** Few connections, handed out in turn, so that each transaction meets one that another service has used. */
    private static final String CONFIGURATION = """
        [databases]
        gatehouse = host=127.0.0.1 port=%d
        [pgbouncer]
        listen_addr = 127.0.0.1
        listen_port = %d
        unix_socket_dir =
        auth_type = scram-sha-256
        auth_file = %s
        pool_mode = transaction
        default_pool_size = 12
        server_round_robin = 1
        """;

    @Test
    void theServicesMigrateAndDoTheirWork(@TempDir Path folder) throws IOException, InterruptedException {
        try (var own = new PrivateStack(folder.resolve("stack"))) {
            Stack stack = own.upWithStoresOnly();
            own.down();
            Process pooler = startPooler(stack, folder);
            try {
                own.up(
                        "--with-pds",
                        Map.of(
                                "GATEHOUSE_DATABASE_URL",
                                "postgresql://127.0.0.1:%d/gatehouse".formatted(stack.port(POOLER)),
                                "GATEHOUSE_DATABASE_TRANSACTION_POOLING",
                                "true"));

                assertThat(own.run("demo")).contains("That is the main job.");
                assertThat(AtOnce.call(6, each -> withdrawalsHold(stack))).containsOnly(true);
                assertThat(Database.sql(stack, "SELECT FROM pg_tables WHERE schemaname = 'public'"))
                        .isEmpty();
                assertThat(List.of(
                                "auth-gateway",
                                "registry-service",
                                "token-service",
                                "webhook-service",
                                "social-service"))
                        .allSatisfy(service ->
                                assertThat(stack.log(service + "-1")).doesNotContain(" ERROR ", "PgException"));
            } finally {
                own.down();
                pooler.destroy();
                pooler.waitFor();
            }
        }
    }

    private static boolean withdrawalsHold(Stack stack) {
        try (var partner = new Subscriber(stack)) {
            String user = Subscriber.someone();
            String grant = partner.grant(user);
            partner.awaitReceived(partner.publish("user:" + user));
            expect(200, partner.withdraw(grant));
            expect(200, partner.operator().post(partner.path() + "/revoke"));
            return partner.verify(partner.app.key()) == 401;
        }
    }

    private static Process startPooler(Stack stack, Path folder) throws IOException {
        Path users = Files.writeString(
                folder.resolve("users"),
                '"' + URI.create(stack.env("DATABASE_URL")).getUserInfo().replace(":", "\" \"") + "\"\n");
        Path configuration = Files.writeString(
                folder.resolve("pgbouncer.ini"), CONFIGURATION.formatted(stack.port(60), stack.port(POOLER), users));
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        var command = new ProcessBuilder("pgbouncer", configuration.toString());
        if (System.getProperty("user.name").equals("root")) {
            command.command().add("--user=nobody");
        }
        return command.redirectErrorStream(true)
                .redirectOutput(folder.resolve("pgbouncer.log").toFile())
                .start();
    }
}
