package io.gatehouse.system.idempotency;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Answers.refused;
import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.asOperator;
import static io.gatehouse.system.support.Api.withKey;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.apps.OwnedApp;
import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.sql.Connection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;

class RepeatedWritesTest {

    private static final String HEADER = "Idempotency-Key";
    private static final String REPLAYED = "Idempotent-Replayed";
    private static final String WEBHOOKS = "/api/v1/webhooks";
    private static final String WEBHOOK =
            "{\"url\": \"http://127.0.0.1:1/hook\", \"events\": [\"member.joined\"], \"extra\": 1}";

    private final Api.App app = Api.registerApp();
    private final String value = UUID.randomUUID().toString();

    @Test
    void aRepeatGetsTheFirstAnswerOnAnyGatewayAndAnotherRequestGets422() {
        Response first = subscribe(0, app.key());
        Response repeat = subscribe(1, Keys.jwtOf(app));

        expect(201, repeat);
        assertThat(repeat.asString()).isEqualTo(first.asString());
        assertThat(repeat.header("X-Ignored-Fields")).isEqualTo("extra");
        assertThat(first.header(REPLAYED)).isNull();
        assertThat(repeat.header(REPLAYED)).isEqualTo("true");
        refused(
                422,
                "idempotency_key_reused",
                once(withKey(app.key())).body(WEBHOOK.replace("hook", "other")).post(WEBHOOKS));
        refused(
                422,
                "idempotency_key_reused",
                once(withKey(app.key())).body(WEBHOOK).post(WEBHOOKS + "?appId=" + app.id()));
        assertThat(webhookCount()).isOne();
    }

    @Test
    void everyNativeWriteInTheDocumentIsAnsweredOnce() {
        SignedInUser user = SignedInUser.newcomer();
        JsonNode paths = anonymous().get("/openapi.json").as(JsonNode.class).get("paths");
        List<String> writes = paths.propertyStream()
                .flatMap(path -> path.getValue()
                        .propertyStream()
                        .filter(operation -> operation
                                .getValue()
                                .path("parameters")
                                .toString()
                                .contains("IdempotencyKey"))
                        .map(operation -> operation.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey()))
                .toList();

        Map<String, Integer> refusedByEveryService =
                IntStream.rangeClosed(0, 1_000).boxed().collect(Collectors.toMap(n -> "unheard" + n, n -> n));

        assertThat(writes).hasSizeGreaterThan(50).allSatisfy(write -> {
            String[] parts = write.replace("{appId}", app.id())
                    .replaceAll("\\{\\w+}", value)
                    .split(" ", 2);

            Function<RequestSpecification, Response> send =
                    caller -> once(caller).body(refusedByEveryService).request(parts[0], parts[1]);
            Stream<Supplier<RequestSpecification>> callers =
                    Stream.of(Api::asOperator, user::request, () -> withKey(app.key()));
            assertThat(callers).as(write).anySatisfy(caller -> {
                String first = send.apply(caller.get()).asString();
                Response repeat = send.apply(caller.get());
                assertThat(repeat.header(REPLAYED)).isEqualTo("true");
                assertThat(repeat.asString()).isEqualTo(first);
            });
        });
    }

    @Test
    void anotherCallerOrRouteIsAnotherRequest() {
        String first = expect(201, subscribe(0, app.key())).getString("webhook.id");

        assertThat(expect(201, subscribe(0, Keys.add(app, Map.of()).key())).getString("webhook.id"))
                .isNotEqualTo(first);
        assertThat(expect(201, subscribe(0, Api.registerApp().key())).getString("webhook.id"))
                .isNotEqualTo(first);
        expect(200, once(withKey(app.key())).delete(WEBHOOKS + "/" + first));
        expect(200, once(withKey(app.key())).delete(WEBHOOKS + "/" + first));
    }

    @Test
    void requestsAtOnceMakeOneWebhook() {
        List<Integer> statuses =
                AtOnce.call(12, each -> subscribe(each, app.key()).statusCode());

        assertThat(statuses).contains(201).isSubsetOf(201, 409);
        assertThat(webhookCount()).isOne();
    }

    @Test
    void oneThatIsRunningGives409AndIsFinishedAlthoughItsCallerLeft() throws Exception {
        try (Connection ignored = Database.locking(
                        "SELECT FROM webhook.apps WHERE app_id = '%s' FOR UPDATE".formatted(app.id()));
                Socket caller = new Socket(
                        InetAddress.getLoopbackAddress(), Stack.shared().port(0))) {
            caller.getOutputStream()
                    .write(
                            "POST %s HTTP/1.1\r\nHost: gateway\r\nX-Api-Key: %s\r\n%s: %s\r\nContent-Length: %d\r\n\r\n%s"
                                    .formatted(WEBHOOKS, app.key(), HEADER, value, WEBHOOK.length(), WEBHOOK)
                                    .getBytes(UTF_8));
            await().until(() -> !Database.sql(
                            "SELECT FROM pg_stat_activity WHERE application_name = 'webhook-service' AND wait_event_type = 'Lock'")
                    .isEmpty());

            Response repeat = subscribe(1, app.key());

            refused(409, "request_in_progress", repeat);
            assertThat(repeat.header("Retry-After")).isEqualTo("1");
        }

        await().until(() -> "true".equals(subscribe(1, app.key()).header(REPLAYED)));
        assertThat(webhookCount()).isOne();
    }

    @Test
    void aFailureAndA429AreNotStored() {
        try (Stack.Outage ignored = Database.refuse("webhook.webhooks", "app_id = '%s'".formatted(app.id()))) {
            assertThat(subscribe(0, app.key()).statusCode()).isGreaterThanOrEqualTo(500);
        }
        Keys.limit(app, 1, 600_000);
        expect(200, Keys.verify(app.key()));
        expect(429, subscribe(0, app.key()));
        Keys.limit(app, 1_000, 600_000);

        Response made = subscribe(0, app.key());

        expect(201, made);
        assertThat(made.header(REPLAYED)).isNull();
    }

    @Test
    void anAnswerIsSealedAndKeptForADayAndADeadGatewaysRequestIsFreed() {
        String secret = expect(201, subscribe(0, app.key())).getString("webhook.secret");
        Map<String, Object> row = Database.sql(
                        "SELECT * FROM gateway.idempotent_requests ORDER BY created_at DESC LIMIT 1")
                .get(0);
        String update = "UPDATE gateway.idempotent_requests SET %s WHERE id = ?";
        assertThat(row.toString()).doesNotContain(secret, value, app.id());

        Database.sql(update.formatted("created_at = now() - interval '23 hours 59 minutes'"), row.get("id"));
        assertThat(subscribe(0, app.key()).header(REPLAYED)).isEqualTo("true");
        Database.sql(update.formatted("answer = 'gone:' || split_part(answer, ':', 2)"), row.get("id"));
        refused(409, "first_answer_lost", subscribe(0, app.key()));
        Database.sql(update.formatted("created_at = now() - interval '24 hours 1 second'"), row.get("id"));
        expect(201, subscribe(0, app.key()));
        Database.sql(update.formatted("answer = NULL, running_until = now()"), row.get("id"));
        expect(201, subscribe(0, app.key()));

        assertThat(webhookCount()).isEqualTo(3);
    }

    @Test
    void aCallerWhoHasLostTheirAccessGetsNoAnswer() {
        OwnedApp owned = OwnedApp.register(Map.of());
        SignedInUser developer = owned.add("developer");
        Supplier<Response> addKey =
                () -> once(developer.request()).body("{\"name\": \"Job\"}").post(owned.path() + "/keys");
        Supplier<Response> addWebhook = () -> once(developer.request())
                .body(WEBHOOK)
                .post(WEBHOOKS + "?appId=" + owned.app().id());
        String webhook = expect(201, addWebhook.get()).getString("webhook.id");
        Supplier<Response> newSecret =
                () -> once(developer.request()).post(WEBHOOKS + "/" + webhook + "/rotate-secret");
        List<Supplier<Response>> writes = List.of(addKey, addWebhook, newSecret);
        assertThat(writes)
                .allSatisfy(write -> assertThat(write.get().asString())
                        .isEqualTo(write.get().asString())
                        .doesNotContain("error"));
        expect(201, subscribe(0, app.key()));

        expect(200, owned.owner().request().delete(owned.members() + "/" + developer.id()));
        expect(200, asOperator().post("/api/v1/apps/{id}/rotate-key", app.id()));

        writes.forEach(write -> expect(404, write.get()));
        refused(401, "key_rotated", subscribe(0, app.key()));
    }

    @Test
    void aFormerOwnerGetsNoAnswerThatWasForOwners() {
        OwnedApp owned = OwnedApp.register(Map.of());
        SignedInUser member = owned.add("owner");
        Supplier<Response> rename =
                () -> once(member.request()).body("{\"name\": \"Renamed\"}").put(owned.path());
        expect(200, rename.get());
        expect(200, rename.get());

        expect(200, owned.owner().request().body(Map.of("role", "developer")).put(owned.members() + "/" + member.id()));

        refused(403, "owner_required", rename.get());
    }

    @Test
    void aUsersRegistrationIsRepeated() {
        SignedInUser user = SignedInUser.newcomer();
        String registration = "{\"name\": \"Once\", \"domain\": \"once.example.com\"}";
        Supplier<String> register =
                () -> expect(201, once(user.request()).body(registration).post("/api/v1/apps/register"))
                        .getString("apiKey");

        assertThat(register.get()).isEqualTo(register.get());
    }

    @Test
    void aPostIsMadeOnceForEachUserAndOnlyWhileTheirGrantHolds() {
        List<SignedInUser> users = List.of(SignedInUser.newcomer(), SignedInUser.newcomer());
        users.forEach(user -> Consents.grant(app, user));
        Function<SignedInUser, Response> post = user -> once(withKey(app.key()))
                .header("X-Acting-User", user.did())
                .body("{\"text\": \"Hello\"}")
                .post("/api/v1/social/posts");

        String first = post.apply(users.get(0)).then().statusCode(201).extract().asString();

        assertThat(post.apply(users.get(0)).asString()).isEqualTo(first);
        assertThat(post.apply(users.get(1)).asString())
                .isNotEqualTo(first)
                .contains(users.get(1).did());
        expect(200, users.get(0).request().delete("/users/me/apps/" + app.id()));
        refused(403, "missing_delegated_grant", post.apply(users.get(0)));
    }

    @Test
    void anUploadIsComparedAsItStreams() {
        SignedInUser user = SignedInUser.newcomer();
        Function<byte[], Response> upload = image ->
                once(user.request()).contentType("image/png").body(image).post("/api/v1/social/media");

        String first = upload.apply(noise(1)).then().statusCode(201).extract().asString();

        assertThat(upload.apply(noise(1)).asString()).isEqualTo(first);
        refused(422, "idempotency_key_reused", upload.apply(noise(2)));
    }

    @Test
    void aMalformedValueIsRefused() {
        assertThat(refused(
                        400,
                        "invalid_request",
                        withKey(app.key())
                                .header(HEADER, "x".repeat(256))
                                .body(WEBHOOK)
                                .post(WEBHOOKS)))
                .startsWith(HEADER);
        assertThat(webhookCount()).isZero();
    }

    /** A PNG that takes many chunks. */
    private static byte[] noise(long seed) {
        var image = new BufferedImage(300, 300, BufferedImage.TYPE_INT_RGB);
        image.setRGB(0, 0, 300, 300, new Random(seed).ints(300 * 300).toArray(), 0, 300);
        var png = new ByteArrayOutputStream();
        try {
            ImageIO.write(image, "png", png);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return png.toByteArray();
    }

    private Response subscribe(int gateway, String credential) {
        List<String> gateways = Stack.shared().gatewayUrls();
        return once(withKey(credential))
                .baseUri(gateways.get(gateway % gateways.size()))
                .body(WEBHOOK)
                .post(WEBHOOKS);
    }

    private RequestSpecification once(RequestSpecification request) {
        return request.header(HEADER, value);
    }

    private int webhookCount() {
        return expect(200, asOperator().get(WEBHOOKS + "?appId=" + app.id()))
                .getList("webhooks")
                .size();
    }
}
