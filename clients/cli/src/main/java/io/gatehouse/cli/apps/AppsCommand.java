package io.gatehouse.cli.apps;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.cli.output.Output;
import io.gatehouse.cli.output.Rows;
import io.gatehouse.cli.output.Table;
import io.gatehouse.cli.platform.ApiPath;
import io.gatehouse.cli.platform.Body;
import io.gatehouse.cli.platform.CommandFailure;
import io.gatehouse.cli.platform.Connection;
import io.gatehouse.cli.platform.Platform;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "apps", description = "Registers, reviews, limits and revokes apps.")
public final class AppsCommand {

    private static final String APP = "The app's id.";
    private static final String REASON = "Why, for the audit log.";

    @Mixin
    final Connection connection = new Connection();

    @Mixin
    final Output output = new Output();

    @Command(description = "Lists apps, newest first.")
    void list(
            @Option(names = "--query", paramLabel = "TEXT", description = "Part of an id, a name or a domain.")
                    @Nullable
                    String query,
            @Option(
                            names = "--status",
                            paramLabel = "STATUS",
                            description = "draft (awaits review), active, paused or revoked.")
                    @Nullable
                    String status,
            @Option(names = "--requesting", description = "Only those whose owners have asked for rights.") @Nullable
                    Boolean requesting,
            @Mixin Rows rows) {
        ApiPath search = ApiPath.of("/api/v1/admin/apps")
                .with("query", query)
                .with("status", status)
                .with("requesting", requesting);
        output.table(
                connection.open().list(search, "apps", rows.limit()),
                Table.of(
                        "apps", "app=appId", "name", "domain", "status", "reviewed", "resembles", "created=createdAt"));
    }

    @Command(description = "Shows one app.")
    void show(@Parameters(paramLabel = "APP", description = APP) String app) {
        showApp(connection.open().get(ApiPath.of("/api/v1/apps/%s", app)));
    }

    @Command(description = "Registers an app, and prints its key. With no rights named, it gets the self-service set.")
    void register(
            @Parameters(paramLabel = "NAME", description = "What users will see.") String name,
            @Parameters(paramLabel = "DOMAIN", description = "Such as app.example.com.") String domain,
            @Mixin RightsOptions rights) {
        JsonNode answer = connection
                .open()
                .send(
                        "POST",
                        ApiPath.of("/api/v1/apps/register"),
                        rights.body().with("name", name).with("domain", domain));
        output.newKey(answer, "Registered " + answer.at("/app/appId").asText() + ".");
    }

    @Command(description = "Sets an app's status, marks or rights. To approve a draft: --status active --reviewed.")
    void review(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Option(names = "--status", paramLabel = "STATUS", description = "draft, active, paused or revoked.")
                    @Nullable
                    String status,
            @Option(names = "--reviewed", negatable = true, description = "Shown to users when it asks for consent.")
                    @Nullable
                    Boolean reviewed,
            @Option(names = "--first-party", negatable = true, description = "Lets it give consent in a user's name.")
                    @Nullable
                    Boolean firstParty,
            @Mixin RightsOptions rights,
            @Option(
                            names = "--if-version",
                            paramLabel = "N",
                            description = "Refuses if the app has changed since show gave this version.")
                    @Nullable
                    Long version,
            @Option(names = "--reason", paramLabel = "TEXT", description = REASON) @Nullable String reason) {
        Body changes = rights.body()
                .with("status", status)
                .with("reviewed", reviewed)
                .with("firstParty", firstParty)
                .with("version", version)
                .with("reason", reason);
        showApp(connection.open().send("PATCH", ApiPath.of("/api/v1/admin/apps/%s", app), changes));
    }

    @Command(description = "Sets how an app connects users.")
    void oauth(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Option(names = "--redirect-uri", paramLabel = "URL", description = "Give each that it is to have.")
                    @Nullable
                    List<String> redirectUris,
            @Option(names = "--public", negatable = true, description = "A browser or mobile app, with no secret.")
                    @Nullable
                    Boolean publicClient) {
        if (redirectUris == null && publicClient == null) {
            throw CommandFailure.usage("Give --redirect-uri, --public or --no-public.");
        }
        Body changes = new Body().with("redirectUris", redirectUris).with("publicClient", publicClient);
        showApp(connection.open().send("PUT", ApiPath.of("/api/v1/apps/%s", app), changes));
    }

    @Command(description = "Turns down the rights that an app's owner has asked for. To give them, use review.")
    void decline(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Option(names = "--reason", paramLabel = "TEXT", description = REASON) @Nullable String reason) {
        Body decision = new Body().with("declineRequest", true).with("reason", reason);
        showApp(connection.open().send("PATCH", ApiPath.of("/api/v1/admin/apps/%s", app), decision));
    }

    @Command(description = "Revokes an app and all its keys, at once.")
    void revoke(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Option(names = "--reason", paramLabel = "TEXT", description = REASON) @Nullable String reason) {
        output.message(
                connection
                        .open()
                        .send("POST", ApiPath.of("/api/v1/apps/%s/revoke", app), new Body().with("reason", reason)),
                "Revoked " + app + ".");
    }

    @Command(description = "Brings a revoked app back, and prints its new key.")
    void reactivate(@Parameters(paramLabel = "APP", description = APP) String app) {
        output.newKey(
                connection.open().send("POST", ApiPath.of("/api/v1/apps/%s/reactivate", app), new Body()),
                "Reactivated " + app + ".");
    }

    @Command(description = "Shows an app's rate limit, or sets it.")
    void limit(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Parameters(paramLabel = "REQUESTS", arity = "0..1", description = "The new limit.") @Nullable
                    Integer requests,
            @Parameters(paramLabel = "WINDOW", arity = "0..1", defaultValue = "1m", description = "Default: 1m.")
                    Duration window) {
        ApiPath target = ApiPath.of("/api/v1/apps/%s/rate-limit", app);
        Platform platform = connection.open();
        JsonNode limit = requests == null
                ? platform.get(target)
                : platform.send(
                        "PUT", target, new Body().with("maxRequests", requests).with("windowMs", window.toMillis()));
        output.message(limit, "%s requests in %s ms.".formatted(limit.path("maxRequests"), limit.path("windowMs")));
    }

    @Command(description = "Shows an app's grants, deliveries, key age and latest refusals.")
    void usage(@Parameters(paramLabel = "APP", description = APP) String app) {
        JsonNode usage = connection.open().get(ApiPath.of("/api/v1/apps/%s/usage", app));
        output.details(
                usage,
                usage.<ObjectNode>deepCopy()
                        .retain("appId", "appStatus", "grantCounts", "deliveryCounts", "tokenAudit"),
                Table.of("recentAuthFailures", "refused=issuedAt", "failure=failureType", "route=action"),
                Table.of(
                        "otherRefusals", "last=lastSeenAt", "count", "by=refusedBy", "status", "code", "route=action"));
    }

    @Command(description = "Counts an app's requests by outcome, for each key and each hour that had any.")
    void requests(
            @Parameters(paramLabel = "APP", description = APP) String app,
            @Option(names = "--period", paramLabel = "PERIOD", description = "day (the default), week or month.")
                    @Nullable
                    String period,
            @Option(names = "--key-id", paramLabel = "ID", description = "Only this key. For a public client: none.")
                    @Nullable
                    String keyId) {
        JsonNode stats = connection
                .open()
                .get(ApiPath.of("/api/v1/apps/%s/requests", app)
                        .with("period", period)
                        .with("keyId", keyId));
        stats.withArrayProperty("hours")
                .removeIf(hour -> hour.path("counts").valueStream().allMatch(count -> count.asLong() == 0));
        output.details(
                stats, stats.path("total"), byOutcome("keys", "key=keyId", "name"), byOutcome("hours", "hour=start"));
    }

    @Command(description = "Lists who changed what, newest first.")
    void audit(@Parameters(paramLabel = "APP", description = APP) String app, @Mixin Rows rows) {
        output.table(
                connection.open().list(ApiPath.of("/api/v1/apps/%s/audit", app), "entries", rows.limit()),
                Table.of("entries", "at", "actor", "action", "reason"));
    }

    @Command(description = "Lists an app's webhooks.")
    void webhooks(@Parameters(paramLabel = "APP", description = APP) String app, @Mixin Rows rows) {
        output.table(
                connection.open().list(ApiPath.of("/api/v1/webhooks").with("appId", app), "webhooks", rows.limit()),
                Table.of("webhooks", "webhook=id", "active", "why not=disabledReason", "url", "events"));
    }

    @Command(description = "Resumes a webhook. This confirms one that a compromised key made or changed.")
    void resume(@Parameters(paramLabel = "WEBHOOK", description = "The webhook's id.") String webhook) {
        output.message(
                connection
                        .open()
                        .send("PUT", ApiPath.of("/api/v1/webhooks/%s", webhook), new Body().with("active", true)),
                "Resumed " + webhook + ".");
    }

    @Command(description = "Lists what dates from an earlier release, and can do more than its rights say.")
    void exemptions(
            @Parameters(paramLabel = "KIND", description = "keys, grants or webhooks.") String kind, @Mixin Rows rows) {
        Table table = switch (kind) {
            case "keys" -> Table.of(kind, "key=keyId", "app=appId", "name", "writes=keepsWrites", "events=keepsEvents");
            case "grants" -> Table.of(kind, "grant=grantId", "app=appId", "scope", "writes=keptWrites");
            case "webhooks" -> Table.of(kind, "webhook=webhookId", "app=appId", "url", "events");
            default -> throw CommandFailure.usage("KIND must be keys, grants or webhooks.");
        };
        output.table(
                connection.open().list(ApiPath.of("/api/v1/admin/exemptions/%s", kind), kind, rows.limit()), table);
    }

    private void showApp(JsonNode answer) {
        output.details(answer, answer.path("app"));
    }

    private static Table byOutcome(String field, String... first) {
        Stream<String> outcomes = Stream.of(
                "succeeded=counts/succeeded",
                "denied=counts/denied",
                "rate limited=counts/rateLimited",
                "invalid=counts/invalid",
                "failed=counts/failed");
        return new Table(field, Stream.concat(Stream.of(first), outcomes).toList());
    }
}
