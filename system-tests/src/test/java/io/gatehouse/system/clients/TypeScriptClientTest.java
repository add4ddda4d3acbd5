package io.gatehouse.system.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gatehouse.system.signin.PdsAccount;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TypeScriptClientTest {

    @TempDir
    static Path packed;

    /** Packing builds it too. */
    @BeforeAll
    static void pack() {
        succeed(
                "cd clients/typescript && { [[ -d node_modules ]] || npm ci; } && npm pack --pack-destination "
                        + packed,
                Map.of());
    }

    @Test
    void itsOwnTestsPassOnTheStack() throws JsonProcessingException {
        PdsAccount community = PdsAccount.create();
        String report = succeed(
                "cd clients/typescript && npm test",
                Map.of(
                        "GATEHOUSE_URL",
                        Stack.shared().url(),
                        "GATEHOUSE_OPERATOR_KEY",
                        Stack.shared().env("GATEHOUSE_OPERATOR_KEY"),
                        "COMMUNITY_DID",
                        community.did(),
                        "COMMUNITY_PASSWORD",
                        community.password(),
                        "FIRST_USER",
                        describe(SignedInUser.newcomer()),
                        "SECOND_USER",
                        describe(SignedInUser.newcomer())));

        assertThat(report).containsPattern("pass [1-9]").contains("skipped 0");
    }

    @Test
    void thePackedClientInstalledInAnEmptyFolderRunsTheExample(@TempDir Path empty) {
        String owner = UUID.randomUUID().toString();
        try (var receiver = new Receiver()) {
            String said = succeed(
                    """
                    cd %s && npm install --offline --no-audit --prefix . %s/gatehouse-client-*.tgz &&
                    cp node_modules/@gatehouse/client/examples/onboarding.mjs . && node onboarding.mjs""".formatted(empty, packed),
                    Map.of(
                            "PROTOCOL_BASE_URL", Stack.shared().url(),
                            "PROTOCOL_WEBHOOK_URL", receiver.url(),
                            "PROTOCOL_OWNER_USER_ID", owner));

            String app = said.replaceFirst("(?s).*Registered (\\S+),.*", "$1");
            String key = said.replaceFirst("(?s).*The new key: (\\S+).*", "$1");
            assertThat(Api.withKey(key)
                            .get("/protocol/apps/{app}/consent-requests", app)
                            .jsonPath()
                            .getList("data.subjectId"))
                    .containsExactly(owner);
            await().untilAsserted(() -> assertThat(receiver.requests())
                    .map(request -> request.json().getString("payload.payload.update"))
                    .contains("app_token_rotated"));
        }
    }

    private static String describe(SignedInUser user) throws JsonProcessingException {
        return new ObjectMapper()
                .writeValueAsString(Map.of("id", user.id(), "did", user.did(), "cookies", user.cookies()));
    }

    private static String succeed(String script, Map<String, String> environment) {
        Shell.Result result = Shell.run(script, environment);
        assertThat(result.status()).as(result.output()).isZero();
        return result.output();
    }
}
