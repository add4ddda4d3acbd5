package io.gatehouse.system.guarded;

import static io.gatehouse.system.support.Api.anonymous;
import static io.gatehouse.system.support.Api.registerApp;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Stack;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HeadTest {

    private final App app = registerApp();

    @AutoClose
    private final Receiver upstream = new Receiver(Stack.shared().port(70));

    @ParameterizedTest
    @EnumSource
    void whateverTakesGetTakesHead(HttpClient.Version version) throws Exception {
        HttpClient client = HttpClient.newBuilder().version(version).build();
        Map<String, Map<String, ?>> documented =
                anonymous().get("/openapi.json").path("paths");
        List<String> urls = Stream.concat(
                        documented.keySet().stream()
                                .filter(path -> documented.get(path).containsKey("get")),
                        Stream.of(
                                "/",
                                "/portal/apps",
                                "/openapi.json",
                                "/docs",
                                firstStyleSheet(),
                                "/api/v1/stats",
                                "/nowhere"))
                .map(path -> Stack.shared().url()
                        + path.replace("{appId}", app.id())
                                .replaceAll("\\{\\w+}", UUID.randomUUID().toString()))
                .collect(Collectors.toCollection(ArrayList::new));
        Stream.of("identities", "routes", "check", "xrpc/a.b.c")
                .forEach(path -> urls.add(Stack.shared().internalUrl() + "/internal/" + path));

        for (String url : urls) {
            HttpResponse<String> got = send(client, "GET", url);
            HttpResponse<String> head = send(client, "HEAD", url);

            assertThat(head.statusCode()).as(url).isEqualTo(got.statusCode());
            assertThat(head.body()).as(url).isEmpty();
        }
        assertThat(urls).hasSizeGreaterThan(50);
        assertThat(upstream.requests()).map(Receiver.Request::method).containsExactly("GET", "HEAD");
    }

    @Test
    void aRefusalOfAMethodOffersHead() {
        assertThat(anonymous().post("/api/v1/catalog").header("Allow")).isEqualTo("GET, HEAD");
    }

    private HttpResponse<String> send(HttpClient client, String method, String url) throws Exception {
        return client.send(
                HttpRequest.newBuilder(URI.create(url))
                        .method(method, BodyPublishers.noBody())
                        .header("X-Api-Key", app.key())
                        .build(),
                BodyHandlers.ofString());
    }

    private static String firstStyleSheet() {
        return anonymous().get("/docs").asString().replaceFirst("(?s).*?href=\"(/[^\"]+\\.css)\".*", "$1");
    }
}
