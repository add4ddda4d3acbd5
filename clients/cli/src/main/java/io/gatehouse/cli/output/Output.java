package io.gatehouse.cli.output;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** An answer, for people or for scripts. */
public final class Output {

    @Option(names = "--json", scope = ScopeType.INHERIT, description = "Prints the platform's answer as JSON.")
    boolean json;

    public void table(JsonNode answer, Table table) {
        show(answer, () -> {
            table.print(answer);
            if (answer.has("cursor")) {
                System.err.println("There are more. Add --all to see them.");
            }
        });
    }

    /** The fields of one part of the answer, and then some of its lists. */
    public void details(JsonNode answer, JsonNode part, Table... tables) {
        show(answer, () -> {
            Table.printFields(part);
            for (Table table : tables) {
                System.out.println();
                table.print(answer);
            }
        });
    }

    public void message(JsonNode answer, String... lines) {
        show(answer, () -> Stream.of(lines).map(Terminal::plain).forEach(System.out::println));
    }

    public void newKey(JsonNode answer, String headline) {
        message(
                answer,
                headline + " Its key is shown only this once:",
                answer.path("apiKey").asText());
    }

    private void show(JsonNode answer, Runnable forPeople) {
        if (json) {
            System.out.println(Terminal.plain(answer.toString()));
        } else {
            forPeople.run();
        }
    }
}
