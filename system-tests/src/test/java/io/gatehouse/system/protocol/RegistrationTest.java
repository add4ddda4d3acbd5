package io.gatehouse.system.protocol;

import static io.gatehouse.system.protocol.Partner.as;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Stack;
import io.restassured.path.json.JsonPath;
import io.restassured.response.Response;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class RegistrationTest {

    private final String id = Partner.uniqueId();

    @Test
    void anEmptyRequestMeansAllThatIsDeclared() {
        JsonPath issued = expect(201, Partner.send(Partner.request(id, Map.of("status", "paused"))));

        assertThat(issued.getList("data.issuedScopes")).isEqualTo(Partner.SCOPES);
        assertThat(issued.getList("data.issuedCapabilities")).isEqualTo(Partner.CAPABILITIES);
        assertThat(issued.getString("data.registration.status")).isEqualTo("active");
    }

    @Test
    void onlySelfServiceRightsAreIssued() {
        Map<String, Object> request = Partner.request(id);
        request.put("requestedScopes", List.of("protocol.read", "events.publish"));

        assertThat(expect(201, Partner.send(request)).getList("data.issuedScopes"))
                .containsExactly("protocol.read");
    }

    @Test
    void oneOfManyRegistrationsOfAnIdSucceeds() {
        List<Response> answers = AtOnce.call(5, number -> Partner.send(Partner.request(id)));

        assertThat(answers).extracting(Response::statusCode).containsExactlyInAnyOrder(201, 409, 409, 409, 409);
    }

    @Test
    void anIdMustBeTheSameTwiceAndPassForNobodyElse() {
        refused(409, "app_id_mismatch", Partner.send(Partner.request(id, Map.of("appId", "another"))));
        refused(
                409,
                "app_id_taken",
                Partner.send(Partner.request(UUID.randomUUID().toString())));
        refused(409, "app_id_taken", Partner.send(Partner.request("operator")));
        refused(409, "app_id_taken", Partner.send(Partner.request(Stack.shared().env("GATEHOUSE_CLIENT_ID"))));
    }

    @Test
    void aBadFieldIsNamed() {
        Map.<String, Object>of(
                        "name", "x".repeat(121),
                        "kind", "desktop",
                        "homepageUrl", "javascript:alert(1)",
                        "ownerUserId", "alice",
                        "redirectUris", Collections.singletonList(null),
                        "metadata", List.of(),
                        "capabilities", Map.of("scopes", List.of("root")))
                .forEach((field, value) -> assertThat(expect(
                                        400, Partner.send(Partner.request(id, Map.of(field, value))))
                                .getString("error"))
                        .contains(field));
    }

    @Test
    void othersSeeOnlyAnAppsPublicFace() {
        var details = Map.of(
                "ownerUserId",
                UUID.randomUUID(),
                "metadata",
                Map.of("plan", "gold"),
                "redirectUris",
                List.of("https://example.com/back"));
        App app = new App(
                id, expect(201, Partner.send(Partner.request(id, details))).getString("data.credentials.appToken"));
        String[] confidential = {details.get("ownerUserId").toString(), "gold", "example.com/back"};

        assertThat(as(app).get().asString()).contains(confidential);
        assertThat(withKey(Partner.register().key())
                        .get("/protocol/apps/{id}", id)
                        .asString())
                .contains(id)
                .doesNotContain(confidential);
        assertThat(anonymous().get("/protocol/apps").asString()).contains(id).doesNotContain(confidential);
    }
}
