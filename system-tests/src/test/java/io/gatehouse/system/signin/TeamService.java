package io.gatehouse.system.signin;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.restassured.http.ContentType;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.time.Instant;
import java.util.Map;

/** A service behind the guarded routes {@code /whoami} and {@code /whichapp}, which calls its users' PDSes. */
final class TeamService {
    static final String MEMBERSHIP = "community.opensocial.membership";
    static final String CREATE_RECORD = "/internal/xrpc/com.atproto.repo.createRecord";

    final String ownToken = given().auth()
            .preemptive()
            .basic(Stack.shared().env("GATEHOUSE_CLIENT_ID"), Stack.shared().env("GATEHOUSE_CLIENT_SECRET"))
            .formParam("grant_type", "client_credentials")
            .post(Stack.shared().url() + "/oauth/token")
            .path("access_token");

    static String tokenFor(Browser user) {
        return tokenFor(user.request(), "/whoami");
    }

    /** The JWT that the service receives with this request. */
    static String tokenFor(RequestSpecification request, String path) {
        try (var upstream =
                new Receiver(Stack.shared().port(85)).replying(Reply.status(200).withHeader("Connection", "close"))) {
            Response answer = request.get(path);
            assertThat(answer.statusCode()).as(answer.asString()).isEqualTo(200);
            return upstream.awaitFirst().header("Authorization").substring("Bearer ".length());
        }
    }

    static Map<String, Object> record(String did, String collection) {
        return Map.of(
                "repo",
                did,
                "collection",
                collection,
                "record",
                Map.of(
                        "community",
                        "did:web:garden.test",
                        "text",
                        "Grüße 🌱",
                        "createdAt",
                        Instant.now().toString()));
    }

    RequestSpecification actingFor(String userToken) {
        return given().baseUri(Stack.shared().internalUrl())
                .contentType(ContentType.JSON)
                .headers("Authorization", "Bearer " + ownToken, "X-User-Token", userToken);
    }

    Response join(String userToken, String did) {
        return actingFor(userToken).body(record(did, MEMBERSHIP)).post(CREATE_RECORD);
    }
}
