package io.gatehouse.cli.init;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.cli.output.Terminal;
import io.gatehouse.cli.platform.Body;
import io.gatehouse.cli.platform.CommandFailure;
import io.gatehouse.cli.platform.Connection;
import io.gatehouse.cli.platform.Platform;
import java.io.Console;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "init",
        description = "Makes an AT Protocol account a community or forum. Running it again changes nothing.",
        footerHeading = "%nEnvironment:%n",
        footer = {
            "  FORUM_HANDLE     The community's own account.",
            "  FORUM_PASSWORD   An app password of it.",
            "  FORUM_DID        Optional. Checked against the account.",
            "  PDS_URL          Optional. Default: the PDS in the account's DID document."
        },
        exitCodeOnInvalidInput = 1)
public final class InitCommand implements Runnable {
    private static final String COMMUNITIES = "/api/v1/communities";

    @Mixin
    final Connection connection = new Connection();

    @Option(
            names = {"--name", "--forum-name"},
            description = "What people see. Asked for if missing.")
    @Nullable
    String name;

    @Option(
            names = {"--description", "--forum-description"},
            description = "Optional.")
    @Nullable
    String description;

    @Option(names = "--owner", paramLabel = "HANDLE|DID", description = "The person who runs it. Asked for if missing.")
    @Nullable
    String owner;

    @Option(
            names = "--type",
            paramLabel = "open|admin-approved|private",
            description = "Who can join. Default: ${DEFAULT-VALUE}.")
    String type = "open";

    @Option(names = "--lexicon", paramLabel = "atbb", description = "Also writes the records that an atBB forum reads.")
    @Nullable
    String lexicon;

    private final ForumAccount account = new ForumAccount();

    /** Some JDKs give one without a terminal too. The first question then meets the end of the input. */
    private final Optional<Console> terminal = Optional.ofNullable(System.console());

    @Override
    public void run() {
        Calls calls = new Calls(platformOnceAllIsGiven());
        JsonNode found = calls.post(
                COMMUNITIES + "/preflight",
                account.credentials(),
                "Check FORUM_HANDLE and FORUM_PASSWORD, and PDS_URL if it is set.");
        account.requireIs(found.path("did").asText());
        say("Signed in as %s (%s) at %s", found.path("handle"), found.path("did"), found.path("pdsUrl"));

        askForWhatIsMissing();
        Body request = account.credentials()
                .with("displayName", name)
                .with("description", description)
                .with("type", type)
                .with("owner", owner)
                .with("lexicon", lexicon);
        JsonNode done = calls.post(
                COMMUNITIES, request, "Correct --name, --owner or the other option concerned, and run this again.");
        done.path("steps")
                .forEach(step -> say("  %s  %-16s %s", step.path("status"), step.path("step"), step.path("detail")));
        say("%s is ready.", done.path("community").path("displayName"));
    }

    /** Names all that is missing in one message. */
    private Platform platformOnceAllIsGiven() {
        List<String> problems = new ArrayList<>(account.problems());
        if (terminal.isEmpty() && isMissing(name)) {
            problems.add("--name is not given, and there is no terminal to ask on.");
        }
        if (terminal.isEmpty() && isMissing(owner)) {
            problems.add("--owner is not given, and there is no terminal to ask on.");
        }
        try {
            Platform platform = connection.open();
            if (problems.isEmpty()) {
                return platform;
            }
        } catch (CommandFailure noPlatform) {
            problems.add(noPlatform.getMessage());
        }
        throw CommandFailure.refused("Nothing was done:\n  " + String.join("\n  ", problems));
    }

    /** Someone who gave all that is required is not held up for a description. */
    private void askForWhatIsMissing() {
        if (!isMissing(name) && !isMissing(owner)) {
            return;
        }
        while (isMissing(name)) {
            name = ask("Name: ");
        }
        if (description == null) {
            description = ask("Description (optional): ");
        }
        while (isMissing(owner)) {
            owner = ask("Owner's handle or DID: ");
        }
    }

    private String ask(String question) {
        return terminal.map(console -> console.readLine("%s", question))
                .orElseThrow(() ->
                        CommandFailure.refused("The input ended, and nothing was done. Give --name and --owner."));
    }

    private static boolean isMissing(@Nullable String value) {
        return value == null || value.isBlank();
    }

    private static void say(String format, JsonNode... values) {
        System.out.println(Terminal.plain(
                String.format(format, Stream.of(values).map(JsonNode::asText).toArray())));
    }
}
