package io.gatehouse.system.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** Owners could not change rights in the first release, so it kept no list of those that operators took. */
class TakenRightsTest {

    private static final String NAME = "taken_rights";

    @Test
    void theUpgradeFindsThemInTheAuditLog() throws SQLException, IOException {
        Stack.shared().emptyDatabase(NAME);
        DataSource database = Stack.shared().dataSource(NAME);
        new Migrations(LocalStack.checkout().resolve("system-tests/releases/dfbc6ea/sources")).applyTo(database);
        try (Connection connection = database.getConnection();
                Statement sql = connection.createStatement()) {
            sql.execute("""
                    INSERT INTO registry.apps VALUES (
                        'narrowed', gen_random_uuid(), 2, 1, true, 'Narrowed', NULL, 'WEB', 'ACTIVE', NULL, false, false, false,
                        NULL, NULL, '{}', '{openid}', '{}', NULL, NULL, '{}', NULL, now(), now());
                    INSERT INTO registry.audit_log (app_id, id, at, actor, action, details) VALUES
                        ('narrowed', gen_random_uuid(), now(), 'operator', 'app.reviewed',
                         '{"scopes":{"from":["openid","events.subscribe"],"to":["openid"]},"capabilities":{"from":["community.write"],"to":[]}}'),
                        ('narrowed', gen_random_uuid(), now(), 'operator', 'app.updated', '{"name":{"from":"\\u0000","to":"Narrowed"}}')""");

            new Migrations(LocalStack.checkout()).applyTo(database);

            ResultSet app = sql.executeQuery("SELECT past_scopes, past_capabilities FROM registry.apps");
            assertThat(app.next()).isTrue();
            assertThat((String[]) app.getArray(1).getArray()).containsExactlyInAnyOrder("openid", "events.subscribe");
            assertThat((String[]) app.getArray(2).getArray())
                    .containsExactlyInAnyOrder("community.write", "community.participate", "community.read");
        }
    }
}
