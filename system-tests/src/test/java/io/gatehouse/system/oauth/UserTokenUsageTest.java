package io.gatehouse.system.oauth;

import static io.gatehouse.system.keys.Keys.listOf;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.usage.Counts.awaitTotal;
import static io.gatehouse.system.usage.Counts.statsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.usage.Counts;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** What an app can see of the calls that it makes with its users' tokens. */
class UserTokenUsageTest {
    private static final SignedInUser USER = SignedInUser.newcomer();

    @Test
    void aUsersTokenCountsUnderTheKeyThatGotItOrUnderNone() {
        Connect confidential = Connect.confidential();
        Connect keyless = Connect.asPublic(Connect.CALLBACK);

        for (Connect client : List.of(confidential, keyless)) {
            expect(200, client.tokens(USER).request().get("/oauth/userinfo"));
        }

        assertThat(awaitTotal(confidential.app, Counts.succeeded(2)).getList("keys.keyId"))
                .isEqualTo(listOf(confidential.app).getList("keys.keyId"));
        assertThat(awaitTotal(keyless.app, Counts.succeeded(1)).getMap("keys[0]"))
                .containsOnlyKeys("counts");
        assertThat(statsOf(keyless.app, "keyId=none").getInt("total.succeeded")).isOne();
        assertThat(statsOf(confidential.app, "keyId=none").getList("keys")).isEmpty();
    }

    @Test
    void aRefusalBySocialServiceIsListedWithItsCode() {
        Connect connect = Connect.confidential();
        refused(
                404,
                "post_not_found",
                connect.tokens(USER).request().delete("/api/v1/social/posts/{id}", UUID.randomUUID()));

        await().untilAsserted(() -> assertThat(
                        expect(200, asOperator().get("/api/v1/apps/{id}/usage", connect.app.id()))
                                .getMap("otherRefusals[0]"))
                .containsEntry("refusedBy", "service")
                .containsEntry("action", "DELETE /api/v1/social")
                .containsEntry("code", "post_not_found"));
    }
}
