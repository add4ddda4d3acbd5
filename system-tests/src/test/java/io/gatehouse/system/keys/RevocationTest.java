package io.gatehouse.system.keys;

import static io.gatehouse.system.keys.Keys.add;
import static io.gatehouse.system.keys.Keys.jwtOf;
import static io.gatehouse.system.keys.Keys.refusedEverywhere;
import static io.gatehouse.system.keys.Keys.verify;
import static io.gatehouse.system.keys.Keys.worksEverywhere;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Revoked means revoked. */
class RevocationTest {

    private final App app = registerApp();

    @Test
    @Tag("promise")
    void aRevokedAppsKeysAreRefusedByEveryGatewayOnTheNextRequest() {
        String second = add(app, Map.of()).key();
        worksEverywhere(app.key());
        worksEverywhere(second);

        expect(200, withKey(app.key()).post("/api/v1/apps/{id}/revoke", app.id()));

        refusedEverywhere(app.key(), "app_revoked");
        refusedEverywhere(second, "app_revoked");
    }

    @Test
    void deactivationKeepsTheRecordAndStopsTheKeyAndItsJwt() {
        String jwt = jwtOf(app);
        expect(200, anonymous().auth().oauth2(jwt).post("/api/v1/apps/verify"));

        JsonPath answer = expect(200, asOperator().delete("/api/v1/apps/{id}", app.id()));

        assertThat(answer.getMap("$")).isEqualTo(Map.of("success", true, "message", "App deactivated"));
        refusedEverywhere(app.key(), "app_revoked");
        refused(401, "app_revoked", anonymous().auth().oauth2(jwt).post("/api/v1/apps/verify"));
        assertThat(asOperator().get("/api/v1/apps/{id}", app.id()).<String>path("app.status"))
                .isEqualTo("revoked");
    }

    @Test
    void revokingOneKeyLeavesTheOthers() {
        Keys.Named doomed = add(app, Map.of());
        worksEverywhere(doomed.key());

        expect(200, asOperator().delete("/api/v1/apps/{id}/keys/{key}", app.id(), doomed.id()));

        refusedEverywhere(doomed.key(), "key_revoked");
        worksEverywhere(app.key());
    }

    @Test
    void onlyThePrimaryKeyRevokesTheApp() {
        String second = add(app, Map.of()).key();

        refused(403, "primary_key_required", withKey(second).post("/api/v1/apps/{id}/revoke", app.id()));
        refused(403, "key_required", anonymous().auth().oauth2(jwtOf(app)).post("/api/v1/apps/{id}/revoke", app.id()));

        worksEverywhere(app.key());
    }

    @Test
    void reactivationGivesANewKeyAndLeavesTheOldOnesDead() {
        expect(200, withKey(app.key()).post("/api/v1/apps/{id}/revoke", app.id()));

        JsonPath answer = expect(200, asOperator().post("/api/v1/apps/{id}/reactivate", app.id()));

        assertThat(answer.getString("app.status")).isEqualTo("active");
        worksEverywhere(answer.getString("apiKey"));
        refusedEverywhere(app.key(), "key_revoked");
        refused(409, "app_not_revoked", asOperator().post("/api/v1/apps/{id}/reactivate", app.id()));
    }

    /** The last thing that a fill reads is the revoked JWTs, so a lock there stops it after it has seen a live key. */
    @Test
    void aFillThatIsHeldBackPastTheRevocationDoesNotBringTheKeyBack() throws SQLException {
        CompletableFuture<Response> held;
        try (Connection database = Stack.shared().database();
                Statement sql = database.createStatement()) {
            database.setAutoCommit(false);
            sql.execute("LOCK TABLE token.revoked_tokens");
            held = CompletableFuture.supplyAsync(() -> verify(app.key()));
            await().until(() -> !Database.sql(
                            "SELECT 1 FROM pg_locks JOIN pg_stat_activity USING (pid) WHERE NOT granted AND query ILIKE 'select%revoked_tokens%'")
                    .isEmpty());

            expect(200, asOperator().post("/api/v1/apps/{id}/revoke", app.id()));

            assertThat(held).isNotDone();
            database.rollback();
        }

        refused(401, "app_revoked", held.join());
        refusedEverywhere(app.key(), "app_revoked");
    }
}
