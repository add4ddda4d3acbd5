package io.gatehouse.system.consistency;

import static io.gatehouse.system.consistency.Subscriber.someone;
import static io.gatehouse.system.support.Answers.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Stack;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The shared stack keeps each kind of record for 400 days. {@link RestoreTest}'s sets nothing, and deletes nothing. */
class RetentionSettingsTest {
    private static final String LONG_AGO = "now() - interval '401 days'";

    @AutoClose
    private final Subscriber partner = new Subscriber(Stack.shared());

    @Test
    void whatEndedLongAgoIsDeletedAndWhatIsOnlyOldIsKept() {
        String app = partner.app.id();
        String kept = partner.grant(someone());
        String withdrawn = partner.grant(someone());
        expect(200, partner.withdraw(withdrawn));
        Keys.Named dead = Keys.add(partner.app, Map.of());
        Keys.worksEverywhere(dead.key());
        expect(200, partner.operator().delete(partner.path() + "/keys/" + dead.id()));
        List<String> logs = List.of("registry.audit_log", "token.audit_log", "webhook.audit_log");

        logs.forEach(log -> backdate(log, "at"));
        backdate("registry.consent_requests", "decided_at");
        List.of("created_at", "granted_at", "revoked_at").forEach(column -> backdate("registry.grants", column));
        List.of("token.grants", "webhook.grants").forEach(table -> backdate(table, "changed_at"));
        List.of("created_at", "revoked_at").forEach(column -> backdate("token.api_keys", column));

        await().untilAsserted(() -> {
            assertThat(logs)
                    .allMatch(log -> Database.sql("SELECT FROM " + log + " WHERE app_id = ?", app)
                            .isEmpty());
            assertThat(Database.sql("SELECT FROM registry.consent_requests WHERE app_id = ?", app))
                    .isEmpty();
            assertThat(List.of("registry", "token", "webhook"))
                    .allSatisfy(schema -> assertThat(Database.value(
                                    "SELECT string_agg(grant_id::text, ',') FROM " + schema
                                            + ".grants WHERE app_id = ?",
                                    app))
                            .isEqualTo(kept));
            assertThat(Keys.listOf(partner.app).getList("keys.status")).containsExactly("active");
        });
        Keys.worksEverywhere(partner.app.key());
        Keys.refusedEverywhere(dead.key(), "invalid_key");
    }

    private void backdate(String table, String column) {
        Database.sql(
                "UPDATE %1$s SET %2$s = %3$s WHERE app_id = ? AND %2$s IS NOT NULL".formatted(table, column, LONG_AGO),
                partner.app.id());
    }
}
