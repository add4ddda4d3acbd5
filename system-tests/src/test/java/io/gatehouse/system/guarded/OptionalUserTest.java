package io.gatehouse.system.guarded;

import static io.gatehouse.system.support.Answers.claimsOf;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.oauth.Connect;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class OptionalUserTest {
    @AutoClose
    private final Receiver upstream =
            new Receiver(Stack.shared().port(85)).replying(Reply.status(200).withHeader("Connection", "close"));

    @Test
    void aGuestPassesWithNoIdentityEvenOneThatItMadeUp() {
        for (RequestSpecification guest : List.of(
                anonymous(),
                anonymous().cookie("sid", "ended"),
                anonymous()
                        .headers(
                                "Authorization",
                                "Basic eDp5",
                                "X-App-Id",
                                "mine",
                                "X-Acting-User",
                                UUID.randomUUID()))) {
            Receiver.Request passed = passed(guest);
            assertThat(Stream.of("Authorization", "X-App-Id", "X-Acting-User").map(passed::header))
                    .containsOnlyNulls();
        }
    }

    @Test
    void anyoneElsePassesAsThemselves() {
        SignedInUser user = SignedInUser.newcomer();
        App app = registerApp();
        String token = Connect.confidential().tokens(user).access();

        assertThat(Stream.of(user.request(), anonymous().auth().oauth2(token), withKey(app.key())))
                .map(caller -> claimsOf(passed(caller).header("Authorization")).getString("sub"))
                .containsExactly(user.id(), user.id(), app.id());
    }

    @Test
    void aCredentialThatDoesNotHoldIsRefusedAndNotTakenForAGuest() {
        refused(401, "invalid_key", anonymous().auth().oauth2("expired").get("/anyone"));
        refused(
                403,
                "invalid_csrf_token",
                anonymous().cookies(SignedInUser.newcomer().cookies()).post("/anyone"));
        assertThat(upstream.requests()).isEmpty();
    }

    private Receiver.Request passed(RequestSpecification caller) {
        int before = upstream.requests().size();
        assertThat(caller.get("/anyone").statusCode()).isEqualTo(200);
        return upstream.await(before + 1).get(before);
    }
}
