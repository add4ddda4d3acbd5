package io.gatehouse.system.apps;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.uniqueDomain;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.protocol.Partner;
import io.gatehouse.system.signin.SignedInUser;
import io.restassured.path.json.JsonPath;
import java.util.Map;
import org.junit.jupiter.api.Test;

class OwnershipTest {

    private static final SignedInUser OWNER = SignedInUser.alice();

    @Test
    void anAnonymousRegistrationIsNotTheNamedUsersUntilTheyClaimIt() {
        String id = Partner.uniqueId();
        expect(
                201,
                anonymous()
                        .body(Partner.request(id, Map.of("ownerUserId", OWNER.id())))
                        .post("/protocol/apps/register"));

        expect(404, OWNER.request().get("/api/v1/apps/{id}", id));
        expect(404, SignedInUser.bob().request().post("/api/v1/apps/{id}/claim", id));

        assertThat(expect(200, OWNER.request().post("/api/v1/apps/{id}/claim", id))
                        .getString("app.ownerUserId"))
                .isEqualTo(OWNER.id());
        expect(200, OWNER.request().get("/api/v1/apps/{id}/keys", id));
    }

    @Test
    void onlyAnOperatorUndoesAnOperatorsRevocation() {
        String id = register();
        expect(200, OWNER.request().delete("/api/v1/apps/{id}", id));
        expect(200, OWNER.request().post("/api/v1/apps/{id}/reactivate", id));

        expect(200, asOperator().delete("/api/v1/apps/{id}", id));

        refused(403, "revoked_by_operator", OWNER.request().post("/api/v1/apps/{id}/reactivate", id));
        expect(200, OWNER.request().get("/api/v1/apps/{id}/usage", id));
        expect(200, asOperator().post("/api/v1/apps/{id}/reactivate", id));
    }

    @Test
    void anOwnerCannotEndAPauseByRevokingAndReactivating() {
        String id = register();
        expect(200, asOperator().body(Map.of("status", "paused")).patch("/api/v1/admin/apps/{id}", id));

        expect(200, OWNER.request().delete("/api/v1/apps/{id}", id));

        assertThat(expect(200, OWNER.request().post("/api/v1/apps/{id}/reactivate", id))
                        .getString("app.status"))
                .isEqualTo("paused");
    }

    @Test
    void aReviewDoesNotOutliveANewName() {
        String id = register();
        expect(200, asOperator().body(Map.of("reviewed", true)).patch("/api/v1/admin/apps/{id}", id));

        JsonPath renamed =
                expect(200, OWNER.request().body(Map.of("name", "Your bank")).put("/api/v1/apps/{id}", id));

        assertThat(renamed.getBoolean("app.reviewed")).isFalse();
    }

    private static String register() {
        return expect(
                        201,
                        OWNER.request()
                                .body(Map.of("name", "Mine", "domain", uniqueDomain()))
                                .post("/api/v1/apps/register"))
                .getString("app.appId");
    }
}
