package io.gatehouse.system.social;

import static io.gatehouse.system.signin.Refusals.assertRefused;
import static io.gatehouse.system.social.Cast.ANNA;
import static io.gatehouse.system.social.Cast.OWNER;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.equalTo;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.signin.PdsAccount;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class BootstrapTest {
    private final Community community = new Community(PdsAccount.create());

    @Test
    void aUserMakesACommunityWithAnAppPasswordAndChangesAndFindsIt() {
        String appPassword = community
                .account()
                .call("server.createAppPassword", Map.of("name", "gatehouse"))
                .path("password");
        Map<String, String> fields =
                Map.of("did", "@" + community.account().handle(), "appPassword", " " + appPassword + "\r\n");
        community
                .bootstrap(OWNER.request(), fields)
                .then()
                .statusCode(201)
                .body(
                        "steps.step",
                        contains("profile", "roles", "owner"),
                        "steps.status",
                        contains("created", "created", "created"))
                .body("community.did", equalTo(community.did()), "community.membership.role", equalTo("Owner"));
        ANNA.request()
                .get(community.path("/roles"))
                .then()
                .body(
                        "roles.name",
                        contains("Owner", "Admin", "Moderator", "Member"),
                        "roles.priority",
                        contains(0, 10, 20, 30));

        String name = "Сад 100% " + UUID.randomUUID();
        byte[] update = "{\"displayName\": \"%s\",\r\n\"type\": \"admin-approved\"}"
                .formatted(name)
                .getBytes(UTF_16);
        OWNER.request()
                .contentType("application/octet-stream")
                .body(update)
                .put(community.path(""))
                .then()
                .statusCode(200);

        JsonNode profile = community.repo().only(Repo.PROFILE).path("value");
        assertThat(List.of(
                        profile.path("displayName").asText(),
                        profile.path("type").asText()))
                .containsExactly(name, "admin-approved");
        ANNA.request()
                .queryParam("query", name.substring(4).toUpperCase(Locale.ROOT))
                .get(Community.ALL)
                .then()
                .body("communities.did", contains(community.did()));
    }

    @Test
    void aRefusedRequestWritesNothing() {
        String revision = community.repo().revision();

        assertRefused(
                community.bootstrap(OWNER.request(), Map.of("appPassword", "guess")),
                400,
                "wrong_password",
                "refused the password");
        assertRefused(
                community.bootstrap(OWNER.request(), Map.of("did", "nobody.invalid")),
                400,
                "account_not_found",
                "reserved");
        assertRefused(
                community.bootstrap(OWNER.request(), Map.of("displayName", "x".repeat(65))),
                400,
                "invalid_request",
                "64");
        assertRefused(
                community.bootstrap(OWNER.request(), Map.of("type", "secret")),
                400,
                "invalid_request",
                "open, admin-approved");
        assertRefused(community.bootstrap(OWNER.request(), Map.of("owner", ANNA.did())), 403, "forbidden", "operator");
        assertRefused(
                community.bootstrap(
                        OWNER.request(), Map.of("pdsUrl", Stack.shared().env("PDS_URL"))),
                403,
                "forbidden",
                "operator");
        assertRefused(community.bootstrap(Api.asOperator(), Map.of()), 400, "invalid_request", "owner");

        assertThat(community.repo().revision()).isEqualTo(revision);
        ANNA.request().get(community.path("")).then().statusCode(404);
    }

    @Test
    void aFailedReadIsNotTakenForAnAbsentProfile() {
        Map<String, String> theirs =
                Map.of("displayName", "Here first", "type", "admin-approved", "createdAt", "2024-05-01T10:00:00Z");
        community
                .account()
                .call(
                        "repo.putRecord",
                        Map.of("repo", community.did(), "collection", Repo.PROFILE, "rkey", "self", "record", theirs));
        try (var pds = new PdsProxy()) {
            Map<String, String> fields = Map.of("owner", OWNER.handle(), "pdsUrl", pds.url());
            pds.answer("getRecord", Reply.status(500));
            community.bootstrap(Api.asOperator(), fields).then().statusCode(503);
            pds.answer("getRecord", Reply.status(404));
            community.bootstrap(Api.asOperator(), fields).then().statusCode(400);
            assertThat(pds.callsOf("putRecord")).isZero();

            pds.mend();
            community
                    .bootstrap(Api.asOperator(), fields)
                    .then()
                    .statusCode(201)
                    .body("steps.status", contains("skipped", "created", "created"))
                    .body("community.displayName", equalTo("Here first"), "community.type", equalTo("admin-approved"));
        }
    }
}
