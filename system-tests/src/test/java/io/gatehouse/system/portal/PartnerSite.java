package io.gatehouse.system.portal;

import static io.restassured.RestAssured.given;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.util.Map;

/** A partner's web app, as a Node program in the TypeScript client's folder. */
final class PartnerSite implements AutoCloseable {
    /** Any port on loopback matches it. */
    static final String CALLBACK = "http://127.0.0.1/callback";

    final String url;
    private final Process node;

    PartnerSite(String script, Api.App app) throws IOException {
        Shell.Result built = Shell.run(
                "cd clients/typescript && { [[ -d node_modules/openid-client ]] || npm ci; } && { [[ -f dist/oauth.js ]] || npm run build; }");
        assertThat(built.status()).as(built.output()).isZero();
        int port = Stack.shared().port(75);
        url = "http://127.0.0.1:" + port;
        ProcessBuilder command =
                Shell.bash("exec node clients/typescript/" + script).redirectOutput(ProcessBuilder.Redirect.DISCARD);
        command.environment()
                .putAll(Map.of(
                        "GATEHOUSE_URL", Stack.shared().url(),
                        "REPLICAS", String.join(" ", Stack.shared().gatewayUrls()),
                        "APP_ID", app.id(),
                        "APP_KEY", app.key(),
                        "PORT", String.valueOf(port)));
        node = command.start();
        await().ignoreExceptions().until(() -> given().get(url).statusCode() == 200);
    }

    @Override
    public void close() {
        node.destroy();
        node.onExit().join();
    }
}
