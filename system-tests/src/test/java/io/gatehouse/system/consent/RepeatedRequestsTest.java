package io.gatehouse.system.consent;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.registerApp;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Database;
import io.restassured.response.Response;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** An app cannot wear a user down. */
class RepeatedRequestsTest {
    private final App app = registerApp();
    private final String user = UUID.randomUUID().toString();

    @Test
    void aRepeatedRequestIsTheSameRequest() {
        String first = idOf(Consents.ask(app, user, "openid", "chat.read", "post.read"));

        assertThat(AtOnce.call(4, number -> Consents.ask(app, user, "openid", "post.read", "chat.read")))
                .extracting(RepeatedRequestsTest::idOf)
                .containsOnly(first);
        assertThat(idOf(Consents.ask(app, user, "openid", "chat.read"))).isNotEqualTo(first);
        assertThat(idOf(Consents.ask(app, UUID.randomUUID().toString(), "openid", "chat.read", "post.read")))
                .isNotEqualTo(first);
    }

    @Test
    void oneAppHasOnlyAFewRequestsBeforeOneUser() {
        List<String> capabilities = Keys.verify(app.key()).path("capabilities");
        capabilities.stream().limit(10).forEach(name -> expect(201, Consents.ask(app, user, "openid", name)));

        refused(409, "too_many_consent_requests", Consents.ask(app, user, "openid", capabilities.get(10)));
        expect(201, Consents.ask(app, user, "openid", capabilities.get(0)));
        expect(201, Consents.ask(registerApp(), user, "openid"));
    }

    @Test
    void afterThreeDenialsItMustWaitAWeekWhateverItAsks() {
        for (int denial = 0; denial < 3; denial++) {
            expect(
                    200,
                    asOperator()
                            .post("/users/me/consent-requests/{id}/reject", idOf(Consents.ask(app, user, "openid"))));
        }

        Response again = Consents.ask(app, user, "resources.read", "post.read");
        refused(429, "rate_limited", again);
        assertThat(Duration.ofSeconds(Long.parseLong(again.header("Retry-After"))))
                .isBetween(Duration.ofDays(6), Duration.ofDays(7));

        Database.sql(
                "UPDATE registry.consent_requests SET decided_at = decided_at - interval '7 days' WHERE app_id = ?",
                app.id());
        expect(201, Consents.ask(app, user, "openid"));
    }

    private static String idOf(Response asked) {
        return expect(201, asked).getString("consentRequest.requestId");
    }
}
