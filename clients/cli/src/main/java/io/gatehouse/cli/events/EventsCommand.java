package io.gatehouse.cli.events;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.cli.output.Output;
import io.gatehouse.cli.output.Table;
import io.gatehouse.cli.platform.ApiPath;
import io.gatehouse.cli.platform.Body;
import io.gatehouse.cli.platform.CommandFailure;
import io.gatehouse.cli.platform.Connection;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "events", description = "Publishes events, and describes their types.")
public final class EventsCommand {

    @Mixin
    final Connection connection = new Connection();

    @Mixin
    final Output output = new Output();

    @Command(description = "Lists the catalog's types of event.")
    void types() {
        output.table(catalog(), Table.of("eventTypes", "type=name", "capability", "description"));
    }

    @Command(description = "Shows a type of event, with the JSON Schema and an example of its data.")
    void describe(@Parameters(paramLabel = "TYPE", description = "Such as member.joined.") String type) {
        JsonNode entry = catalog()
                .path("eventTypes")
                .valueStream()
                .filter(known -> known.path("name").asText().equals(type))
                .findFirst()
                .orElseThrow(() -> CommandFailure.usage("The catalog has no such type. See `gatehouse events types`."));
        Stream<String> data = Stream.of("example", "schema")
                .filter(entry::has)
                .flatMap(part -> ("\n" + part + ": " + entry.get(part).toPrettyString()).lines());
        output.message(
                entry,
                Stream.concat(Stream.of(entry.path("description").asText()), data)
                        .toArray(String[]::new));
    }

    @Command(description = "Publishes one event. When this ends with 0, Kafka has it.")
    void publish(
            @Parameters(paramLabel = "TYPE", description = "One of the catalog's, such as member.joined.") String type,
            @Option(
                            names = "--audience",
                            required = true,
                            paramLabel = "WHO",
                            description = "Who may see it: public, app:ID or user:UUID, with commas between.")
                    String audience,
            @Option(names = "--community", paramLabel = "DID", description = "The community that it is about.")
                    @Nullable
                    String community,
            @Option(
                            names = "--id",
                            paramLabel = "ID",
                            description = "Publishing the same id again delivers nothing more.")
                    @Nullable
                    String id,
            @Option(names = "--subject", paramLabel = "TEXT", description = "What it is about, such as orders/17.")
                    @Nullable
                    String subject,
            @ArgGroup(multiplicity = "1") Payload payload) {
        Body event = new Body()
                .with("id", id)
                .with("type", type)
                .with("audience", audience)
                .with("subject", subject)
                .with("communityDid", community)
                .withJson("data", payload.json());
        JsonNode answer = connection.open().send("POST", ApiPath.of("/api/v1/events"), event);
        output.message(answer, "Published " + answer.path("id").asText() + ".");
    }

    private JsonNode catalog() {
        return connection.open().get(ApiPath.of("/api/v1/catalog"));
    }
}
