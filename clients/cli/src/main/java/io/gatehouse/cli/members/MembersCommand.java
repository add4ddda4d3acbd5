package io.gatehouse.cli.members;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.cli.output.Output;
import io.gatehouse.cli.output.Table;
import io.gatehouse.cli.platform.ApiPath;
import io.gatehouse.cli.platform.Body;
import io.gatehouse.cli.platform.Connection;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "members", description = "Lists, invites and removes the people who run an app.")
public final class MembersCommand {

    private static final String APP = "The app's id.";
    private static final String MEMBER = "Their DID or UUID, from `gatehouse members list APP`.";
    private static final String ROLE = "developer or owner.";
    private static final String MEMBERS = "/api/v1/apps/%s/members";

    @Mixin
    final Connection connection = new Connection();

    @Mixin
    final Output output = new Output();

    @Command(description = "Lists an app's team and its open invitations.")
    void list(@Parameters(paramLabel = "APP", description = APP) String app) {
        output.table(
                connection.open().get(ApiPath.of(MEMBERS, app)),
                Table.of("members", "user=userId", "handle", "did", "role", "status"));
    }

    @Command(description = "Invites someone. They accept in the portal, within 7 days.")
    void invite(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Parameters(paramLabel = "USER", description = "A handle or a DID.") String user,
            @Parameters(paramLabel = "ROLE", description = ROLE) String role) {
        JsonNode answer = connection
                .open()
                .send(
                        "POST",
                        ApiPath.of(MEMBERS, app),
                        new Body().with("user", user).with("role", role));
        output.message(
                answer, "Invited %s as %s.".formatted(answer.at("/member/did").asText(), role));
    }

    @Command(description = "Changes a member's role.")
    void role(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Parameters(paramLabel = "USER", description = MEMBER) String user,
            @Parameters(paramLabel = "ROLE", description = ROLE) String role) {
        JsonNode answer =
                connection.open().send("PUT", ApiPath.of(MEMBERS + "/%s", app, user), new Body().with("role", role));
        output.message(answer, "The role of %s is now %s.".formatted(user, role));
    }

    @Command(description = "Removes a member or an invitation, at once.")
    void remove(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Parameters(paramLabel = "USER", description = MEMBER) String user) {
        output.message(
                connection.open().send("DELETE", ApiPath.of(MEMBERS + "/%s", app, user), new Body()),
                "Removed " + user + ".");
    }
}
