package io.gatehouse.cli.alerts;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.cli.output.Output;
import io.gatehouse.cli.output.Table;
import io.gatehouse.cli.platform.ApiPath;
import io.gatehouse.cli.platform.Body;
import io.gatehouse.cli.platform.Connection;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "alerts", description = "Says who is mailed when an app's webhook fails or its key is about to expire.")
public final class AlertsCommand {

    private static final String APP = "The app's id.";
    private static final String ADDRESSES = "/api/v1/apps/%s/alert-addresses";

    @Mixin
    final Connection connection = new Connection();

    @Mixin
    final Output output = new Output();

    @Command(description = "Lists an app's alert addresses.")
    void list(@Parameters(paramLabel = "APP", description = APP) String app) {
        JsonNode answer = connection.open().get(ApiPath.of(ADDRESSES, app));
        output.table(answer, Table.of("alertAddresses", "id", "address", "confirmed", "last error=lastError"));
        if (!answer.path("mailEnabled").asBoolean()) {
            System.err.println("This platform sends no mail: it has no SMTP server.");
        }
    }

    @Command(description = "Adds an address, and mails it a link to confirm.")
    void add(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Parameters(paramLabel = "ADDRESS", description = "Such as ops@example.com.") String address) {
        JsonNode answer =
                connection.open().send("POST", ApiPath.of(ADDRESSES, app), new Body().with("address", address));
        output.message(
                answer,
                answer.at("/alertAddress/confirmed").asBoolean()
                        ? address + " gets alerts already."
                        : address + " is being mailed a link, and gets alerts once that is confirmed.");
    }

    @Command(description = "Removes an address.")
    void remove(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Parameters(paramLabel = "ID", description = "From `gatehouse alerts list APP`.") String id) {
        JsonNode answer = connection.open().send("DELETE", ApiPath.of(ADDRESSES + "/%s", app, id), new Body());
        output.message(answer, "Removed " + id + ".");
    }
}
