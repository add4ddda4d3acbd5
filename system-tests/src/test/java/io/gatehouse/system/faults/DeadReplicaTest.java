package io.gatehouse.system.faults;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.ExtraService;
import io.gatehouse.system.support.Stack;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A gateway that was never told that one of token-service's addresses is dead. */
class DeadReplicaTest {

    @Test
    void tokensComeFromTheReplicaThatIsAlive() {
        Stack stack = Stack.shared();
        String addresses = "http://127.0.0.1:" + stack.port(71) + "," + stack.env("GATEHOUSE_TOKEN_URLS");

        try (ExtraService gateway = stack.start("auth-gateway", Map.of("GATEHOUSE_TOKEN_URLS", addresses))) {
            // Each new app needs a token of its own, so every address has its turn.
            Stream<Integer> statuses = Stream.generate(Api::registerApp)
                    .limit(6)
                    .map(app -> given().header("X-Api-Key", app.key())
                            .get(gateway.url() + "/api/v1/webhooks")
                            .statusCode());

            assertThat(statuses).containsOnly(200);
        }
    }
}
