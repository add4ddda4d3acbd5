package io.gatehouse.system.guarded;

import static io.gatehouse.system.support.Answers.expect;
import static io.gatehouse.system.support.Api.registerApp;
import static io.gatehouse.system.support.Api.withKey;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Api.App;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForwardAuthTest {

    private final App app = registerApp();

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/",
                "/?scope=mine&page=2",
                "/?%",
                "/reports?scope=events.publish&page=2",
                "/../routes",
                "/%2e%2e/identities",
                "//a;b/%2F",
                "/100%?%"
            })
    void nothingIsReadFromWhatEnvoyAppends(String appended) throws IOException {
        assertThat(statusLineOf(appended, "")).contains("200");
        assertThat(statusLineOf(appended, "X-Gatehouse-Scope: openid\r\nX-Gatehouse-Scope: events.publish\r\n"))
                .contains("403");
    }

    @Test
    void aRightIsNeededInWhicheverFormAProxyNamesIt() throws IOException {
        assertThat(statusLineOf("/?scope=events.publish", "")).contains("403");
        assertThat(statusLineOf("", "X-Gatehouse-Scope: events.publish\r\n")).contains("403");
    }

    @Test
    void aLongUrlIsChecked() throws IOException {
        assertThat(statusLineOf("/reports?q=" + "a".repeat(30_000), "")).contains("200");
    }

    @Test
    void anUnknownParameterIsRefused() {
        Response answer =
                withKey(app.key()).baseUri(Stack.shared().internalUrl()).get("/internal/check?scopes=events.publish");

        assertThat(expect(400, answer).getString("error")).contains("scopes", "scope and capability");
    }

    /** Over a bare socket, because clients tidy a path. */
    private String statusLineOf(String appended, String headers) throws IOException {
        try (var socket = new Socket(
                InetAddress.getLoopbackAddress(),
                URI.create(Stack.shared().internalUrl()).getPort())) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream()
                    .write("GET /internal/check%s HTTP/1.1\r\nHost: gateway\r\nX-Api-Key: %s\r\n%s\r\n"
                            .formatted(appended, app.key(), headers)
                            .getBytes(UTF_8));
            return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
        }
    }
}
