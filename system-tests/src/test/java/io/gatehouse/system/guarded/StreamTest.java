package io.gatehouse.system.guarded;

import static io.gatehouse.system.guarded.StreamingUpstream.join;
import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.consent.Consents;
import io.gatehouse.system.keys.Keys;
import io.gatehouse.system.oauth.Connect;
import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Metrics;
import io.gatehouse.system.support.Stack;
import io.restassured.http.ContentType;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.http.StreamResetException;
import io.vertx.core.http.UpgradeRejectedException;
import io.vertx.core.http.WebSocket;
import io.vertx.core.http.WebSocketClient;
import io.vertx.core.http.WebSocketClientOptions;
import io.vertx.core.http.WebSocketConnectOptions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StreamTest {

    private static final Duration PROMISED = Duration.ofSeconds(5);

    private final App app = registerApp();
    private final Map<String, String> byKey = Map.of("X-Api-Key", app.key());
    private final Vertx vertx = Vertx.vertx();
    private final WebSocketClient sockets =
            vertx.createWebSocketClient(new WebSocketClientOptions().setTryUsePerMessageCompression(true));

    @AutoClose
    private final StreamingUpstream upstream =
            new StreamingUpstream("127.0.0.1", Stack.shared().port(70));

    @AfterEach
    void stop() {
        join(vertx.close());
    }

    @ParameterizedTest
    @EnumSource
    void theHeadComesAtOnceAndTheUpstreamSeesTheCallerLeave(HttpVersion version) {
        HttpClientResponse stream =
                join(request(version, "/api/v1/stats", byKey).send());
        assertThat(stream.getHeader("Content-Type")).isEqualTo("text/event-stream");
        HttpClientRequest waiting = request(version, "/api/v1/stats/silent", byKey);
        waiting.end();
        upstream.awaitOpen(2);

        stream.request().reset();
        waiting.reset();

        upstream.awaitOpen(0);
    }

    @ParameterizedTest
    @EnumSource(names = {"HTTP_1_1", "HTTP_2"})
    void anAnswerThatIsCutLooksCutAndGivesBackItsPlace(HttpVersion version) {
        double inProgress = inProgress();

        List<Future<Void>> ends = Stream.generate(() -> join(request(version, "/api/v1/hasty", byKey)
                                .send()
                                .map(stream -> stream.exceptionHandler(expected -> {})))
                        .end())
                .limit(5)
                .toList();

        await().until(() -> ends.stream().allMatch(Future::failed));
        assertThat(ends).noneMatch(end -> end.cause() instanceof StreamResetException reset && reset.getCode() == 0);
        await().until(() -> inProgress() <= inProgress);
    }

    @Test
    void aSlowReaderIsNotTakenForASilentUpstream() {
        HttpClientRequest request = request(HttpVersion.HTTP_1_1, "/api/v1/hasty/large", byKey);

        Future<Buffer> body = request.send().compose(answer -> {
            // Three times this route's timeout.
            vertx.setTimer(3_000, later -> answer.resume());
            return answer.pause().body();
        });

        assertThat(join(body).length()).isEqualTo(StreamingUpstream.LARGE);
    }

    @Test
    void aWebSocketIsCarriedWithItsSubprotocolAndCompression() {
        BlockingQueue<String> heard = new LinkedBlockingQueue<>();
        String large = "x".repeat(60_000);
        double inProgress = inProgress();

        WebSocket socket =
                join(sockets.connect(handshake("/api/v1/hasty", byKey).addSubProtocol("chat"))
                        .onSuccess(open -> open.textMessageHandler(heard::add)));
        // This route's timeout of 1 s is not for sockets.
        vertx.setTimer(1_500, later -> socket.writeTextMessage(large));

        await().until(() -> List.copyOf(heard), List.of("hello " + app.id(), large)::equals);
        assertThat(socket.subProtocol()).isEqualTo("chat");
        socket.close();
        upstream.awaitOpen(0);
        await().until(() -> inProgress() <= inProgress);
    }

    @Test
    void aHandshakeCanBeRefusedByTheGatewayOrTheUpstream() {
        assertThat(refusalOf(handshake("/api/v1/stats", Map.of())).getStatus()).isEqualTo(401);
        assertThat(refusalOf(handshake("/api/v1/stats/refused", byKey)).getBody())
                .hasToString("not here");
        assertThat(refusalOf(handshake("/api/v1/notes", cookiesOf(SignedInUser.alice()))
                                .addHeader("Origin", "https://other.example"))
                        .getBody()
                        .toString())
                .contains("origin_not_allowed");
    }

    @Test
    void theyEndWithTheirKeyAndNoOthers() {
        Keys.Named other = Keys.add(app, Map.of());
        List<Future<?>> kept = openBoth("/api/v1/stats", Map.of("X-Api-Key", other.key()));
        Future<HttpClientResponse> longPoll =
                request(HttpVersion.HTTP_1_1, "/api/v1/stats/silent", byKey).send();
        upstream.awaitOpen(3);

        assertEndWhen("/api/v1/stats", byKey, 3, () -> expect(200, Keys.rotate(app, app.key(), Map.of())));

        assertThat(join(longPoll).statusCode()).isEqualTo(401);
        upstream.awaitOpen(2);
        assertThat(kept).noneMatch(Future::isComplete);
    }

    @Test
    void theyEndWithTheirJwt() {
        String jwt = Keys.jwtOf(app);

        assertEndWhen(
                "/api/v1/stats",
                Map.of("Authorization", "Bearer " + jwt),
                0,
                () -> withKey(app.key())
                        .contentType(ContentType.URLENC)
                        .formParam("token", jwt)
                        .post("/oauth/revoke")
                        .then()
                        .statusCode(200));
    }

    @Test
    void theyEndWithTheirUsersRefreshToken() {
        Connect connect = Connect.confidential();
        Connect.Tokens tokens = connect.tokens(SignedInUser.newcomer());

        assertEndWhen(
                "/api/v1/notes",
                Map.of("Authorization", "Bearer " + tokens.access()),
                0,
                () -> connect.revoke(tokens.refresh()));
    }

    @Test
    void theyEndWithTheirGrant() {
        SignedInUser user = SignedInUser.newcomer();
        Consents.grant(app, user, "post.write");
        String grant = user.request().get("/users/me/grants").path("grants[0].grantId");

        assertEndWhen(
                "/api/v1/notes",
                Map.of("X-Api-Key", app.key(), "X-Acting-User", user.id()),
                0,
                () -> expect(200, user.request().delete("/users/me/grants/{id}", grant)));
    }

    @Test
    void theyEndWithTheirSession() {
        SignedInUser user = SignedInUser.newcomer();

        assertEndWhen(
                "/api/v1/notes",
                cookiesOf(user),
                0,
                () -> expect(200, user.request().delete("/users/me/sessions")));
    }

    @Test
    void theyOutlastTheirChecksWhichCountAgainstNoLimit() {
        Keys.limit(app, 3, 3_600_000);
        List<Future<?>> ends = openBoth("/api/v1/stats", byKey);

        await().during(PROMISED.plusSeconds(1)).until(() -> ends.stream().noneMatch(Future::isComplete));

        expect(200, Keys.verify(app.key()));
    }

    private void assertEndWhen(String path, Map<String, String> credentials, int othersOpen, Runnable ending) {
        List<Future<?>> ends = openBoth(path, credentials);
        upstream.awaitOpen(othersOpen + 2);

        ending.run();

        await().atMost(PROMISED).until(() -> ends.stream().allMatch(Future::isComplete));
        assertThat(ends.get(0).failed()).as("the stream does not look whole").isTrue();
        if (othersOpen == 0) {
            upstream.awaitOpen(0);
        }
    }

    /** Gives the ends of a stream and of a socket. */
    private List<Future<?>> openBoth(String path, Map<String, String> credentials) {
        HttpClientResponse stream =
                join(request(HttpVersion.HTTP_1_1, path, credentials).send()).exceptionHandler(expected -> {});
        assertThat(stream.statusCode()).isEqualTo(200);
        Promise<Void> closed = Promise.promise();
        join(sockets.connect(handshake(path, credentials)))
                .exceptionHandler(expected -> {})
                .closeHandler(closed::complete);
        return List.of(stream.end(), closed.future());
    }

    private HttpClientRequest request(HttpVersion version, String path, Map<String, String> headers) {
        HttpClient client = vertx.createHttpClient(
                new HttpClientOptions().setProtocolVersion(version).setHttp2ClearTextUpgrade(false));
        HttpClientRequest request =
                join(client.request(HttpMethod.GET, Stack.shared().port(0), "127.0.0.1", path));
        request.headers().addAll(headers);
        return request.exceptionHandler(expected -> {});
    }

    private UpgradeRejectedException refusalOf(WebSocketConnectOptions handshake) {
        return (UpgradeRejectedException)
                join(sockets.connect(handshake).<Throwable>mapEmpty().otherwise(refusal -> refusal));
    }

    private static WebSocketConnectOptions handshake(String path, Map<String, String> headers) {
        return new WebSocketConnectOptions()
                .setHost("127.0.0.1")
                .setPort(Stack.shared().port(0))
                .setURI(path)
                .setHeaders(MultiMap.caseInsensitiveMultiMap().addAll(headers));
    }

    private static Map<String, String> cookiesOf(SignedInUser user) {
        return Map.of("Cookie", "sid=" + user.cookies().get("sid"));
    }

    private static double inProgress() {
        return Metrics.of(Stack.shared(), "GATEWAY").sum("gatehouse_http_in_progress");
    }
}
