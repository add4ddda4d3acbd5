package io.gatehouse.system.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.system.support.Stack;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In a rolling update, the previous release runs on the schemas that the new one has migrated. */
@ParameterizedClass(name = "since {0}")
@MethodSource("io.gatehouse.system.compatibility.ReleasedVersion#all")
record ExpandOnlyTest(ReleasedVersion release) {
    private static final String NAME = "expand_only";
    private static Contract released;

    @BeforeParameterizedClassInvocation
    static void migrate(ReleasedVersion release) throws SQLException, IOException {
        Stack.shared().emptyDatabase(NAME);
        new Migrations(release.sources()).applyTo(database());
        try (Connection connection = database().getConnection()) {
            released = DatabaseContract.of(connection);
            // A constraint that the release's rows break would refuse its next row too.
            new StackDump(release.data()).restoreRows(connection);
        }
        new Migrations(LocalStack.checkout()).applyTo(database());
    }

    @Test
    void laterMigrationsOnlyExpand() throws SQLException {
        assertThat(breaksAfter("SELECT")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ALTER TABLE webhook.webhooks DROP annotations                   | is gone: webhook.webhooks.annotations
            ALTER TABLE webhook.errands RENAME TO jobs                      | is gone: webhook.errands
            ALTER TABLE webhook.webhooks ALTER max_per_second TYPE bigint   | max_per_second is integer
            ALTER TABLE webhook.errands ALTER since SET NOT NULL            | since may be null
            ALTER TABLE webhook.webhooks ALTER next_send_at DROP DEFAULT    | next_send_at has a default
            ALTER TABLE webhook.errands ADD extra text NOT NULL             | requires a value for webhook.errands.extra
            ALTER TYPE webhook.audience ADD ATTRIBUTE extra text            | requires a value for webhook.audience.extra
            ALTER TABLE webhook.webhooks ADD CHECK (length(url) > 0)        | newly requires CHECK
            CREATE UNIQUE INDEX ON webhook.webhooks (url)                   | newly requires CREATE UNIQUE INDEX
            DROP FUNCTION webhook.lowest_announced                          | is gone: webhook.lowest_announced()
            """)
    void aMigrationThatWouldBreakThePreviousReleaseIsNamed(String migration, String named) throws SQLException {
        assertThat(breaksAfter(migration)).anyMatch(line -> line.contains(named));
    }

    @ParameterizedTest
    @ValueSource(strings = {"must text CHECK (must IS NOT NULL)", "slug text NOT NULL DEFAULT '' UNIQUE"})
    void aNewColumnThatTheOldRowsCannotFillFails(String column) {
        assertThatThrownBy(() -> breaksAfter("ALTER TABLE webhook.webhooks ADD " + column))
                .isInstanceOfSatisfying(
                        SQLException.class,
                        refusal -> assertThat(refusal.getSQLState()).startsWith("23"));
    }

    @Test
    void anExpansionPasses() throws SQLException {
        assertThat(breaksAfter("""
                ALTER TABLE webhook.webhooks ADD extra text UNIQUE, ADD flag boolean NOT NULL DEFAULT false;
                CREATE TABLE webhook.more (id uuid PRIMARY KEY REFERENCES webhook.webhooks, name text NOT NULL)""")).isEmpty();
    }

    private static List<String> breaksAfter(String migration) throws SQLException {
        try (Connection connection = database().getConnection();
                Statement sql = connection.createStatement()) {
            connection.setAutoCommit(false);
            sql.execute(migration);
            return released.breaksIn(DatabaseContract.of(connection));
        }
    }

    private static DataSource database() {
        return Stack.shared().dataSource(NAME);
    }
}
