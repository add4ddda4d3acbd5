package io.gatehouse.system.bench;

import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** One Node process, with its tokens in memory. */
final class OidcProvider implements Peer {
    private static final String VERSION = "9.13.3";

    @Override
    public String name() {
        return "oidc-provider " + VERSION;
    }

    @Override
    public double multipleToReach() {
        return 3;
    }

    @Override
    public int warmUpRounds() {
        return 3;
    }

    @Override
    public ProcessBuilder prepare(Stack stack, int port) throws IOException {
        Path home = Peer.installed(
                "oidc-provider-" + VERSION,
                "npm install --prefix . --no-audit --no-fund node@22.23.3 oidc-provider@" + VERSION);
        Path server = Files.copy(
                Peer.resource("oidc-provider.mjs"), home.resolve("server.mjs"), StandardCopyOption.REPLACE_EXISTING);
        var command = new ProcessBuilder(
                home.resolve("node_modules/node/bin/node").toString(),
                server.toString(),
                String.valueOf(port),
                CLIENT,
                SECRET);
        command.environment().put("NODE_ENV", "production");
        return command;
    }

    @Override
    public String tokenPath() {
        return "/token";
    }

    @Override
    public String introspectionPath() {
        return "/token/introspection";
    }
}
