package io.gatehouse.system.social;

import static io.gatehouse.system.social.Cast.OWNER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hamcrest.Matchers.equalTo;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.signin.PdsAccount;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class InitTest {
    private static final String INIT =
            "java -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -jar clients/cli/target/gatehouse-cli.jar init";

    private final Community forum = new Community(PdsAccount.create());
    private final String options = " --forum-name 'Gärtner' --description 'Beds and borders' --owner " + OWNER.handle();

    @Test
    void twoRunsCreateEverythingOnceAndThenSkipIt() {
        String command = INIT + " --lexicon atbb" + options;
        Shell.Result first = run(command, Map.of("FORUM_DID", forum.did()));
        String revision = forum.repo().revision();
        Shell.Result second = run(command, Map.of());

        List<String> steps = List.of("profile", "roles", "owner", "atbb-forum", "atbb-roles", "atbb-membership");
        assertThat(List.of(first.status(), second.status()))
                .as(first.output() + second.output())
                .containsOnly(0);
        assertThat(first.output())
                .containsSubsequence(steps.stream().map("created  "::concat).toList())
                .doesNotContain("skipped");
        assertThat(second.output())
                .containsSubsequence(steps.stream().map("skipped  "::concat).toList())
                .doesNotContain("created");
        assertThat(forum.repo().revision()).isEqualTo(revision);
        OWNER.request()
                .get(forum.path(""))
                .then()
                .body("community.displayName", equalTo("Gärtner"), "community.membership.role", equalTo("Owner"));

        JsonNode membership = forum.repo().only("space.atbb.membership").path("value");
        JsonNode ownerRole =
                forum.repo().records("space.atbb.forum.role", "name", "Owner").get(0);
        assertThat(membership.path("did").asText()).isEqualTo(OWNER.did());
        assertThat(membership.at("/forum/cid"))
                .isEqualTo(forum.repo().only("space.atbb.forum.forum").get("cid"));
        assertThat(List.of(membership.at("/role/uri"), membership.at("/role/cid")))
                .containsExactly(ownerRole.get("uri"), ownerRole.get("cid"));
        assertThat(forum.repo()
                        .records("space.atbb.forum.role", "priority", "30")
                        .get(0)
                        .at("/value/permissions")
                        .valueStream()
                        .map(JsonNode::asText))
                .containsExactly("space.atbb.permission.createTopics", "space.atbb.permission.createPosts");
    }

    @Test
    void eachMistakeIsNamedAndChangesNothing() {
        String revision = forum.repo().revision();

        assertFails(
                run(INIT, Map.of("FORUM_HANDLE", "", "FORUM_PASSWORD", "", "GATEHOUSE_DATA", "no-such-stack")),
                "FORUM_HANDLE is not set",
                "FORUM_PASSWORD is not set",
                "--name",
                "--owner",
                "GATEHOUSE_URL");
        assertFails(
                run(INIT + options, Map.of("FORUM_DID", OWNER.did())), forum.did(), "FORUM_DID says " + OWNER.did());
        assertFails(
                run(INIT + " --name Garden --owner nobody.invalid", Map.of()), "The owner was not found", "--owner");

        assertThat(forum.repo().revision()).isEqualTo(revision);
    }

    @Test
    void aNetworkErrorIsTriedAgainAndAWrongPasswordIsNot() {
        try (var pds = new PdsProxy()) {
            pds.answerBy(
                    "createSession",
                    request -> pds.callsOf("createSession") == 0 ? Reply.status(502) : PdsProxy.forward(request));

            assertFails(
                    run(INIT + options, Map.of("PDS_URL", pds.url(), "FORUM_PASSWORD", "guess")),
                    "Attempt 1 of 3",
                    "refused the password",
                    "FORUM_PASSWORD");

            assertThat(pds.callsOf("createSession")).isEqualTo(2);
        }
    }

    @Test
    void onATerminalItAsksForWhatIsMissing() {
        Shell.Result result = run(
                "printf 'Garden\\nBeds\\n%s\\n' | script -qec '%s' /dev/null".formatted(OWNER.did(), INIT), Map.of());

        assertThat(result.output())
                .containsSubsequence(
                        "Name: ", "Description (optional): ", "Owner's handle or DID: ", "Garden is ready.");
        assertThat(forum.repo().only(Repo.PROFILE).at("/value/description").asText())
                .isEqualTo("Beds");
    }

    private Shell.Result run(String command, Map<String, String> changes) {
        var environment = new HashMap<>(Map.of(
                "GATEHOUSE_DATA",
                Stack.shared().folder().toString(),
                "GATEHOUSE_URL",
                "",
                "GATEHOUSE_OPERATOR_KEY",
                "",
                "LC_ALL",
                "C.UTF-8",
                "FORUM_HANDLE",
                forum.account().handle(),
                "FORUM_PASSWORD",
                forum.account().password(),
                "FORUM_DID",
                "",
                "PDS_URL",
                ""));
        environment.putAll(changes);
        return Shell.run(command, environment);
    }

    private static void assertFails(Shell.Result result, String... words) {
        assertThat(result.output()).contains(words).doesNotContain("Exception");
        assertThat(result.status()).isEqualTo(1);
    }
}
