package io.gatehouse.system.bench;

import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;

/** In production mode, on the stack's PostgreSQL. */
final class Keycloak implements Peer {
    private static final String VERSION = "26.7.3";

    @Override
    public String name() {
        return "Keycloak " + VERSION;
    }

    @Override
    public double multipleToReach() {
        return 7;
    }

    /** Its rate climbs for about 150 s. */
    @Override
    public int warmUpRounds() {
        return 30;
    }

    @Override
    public ProcessBuilder prepare(Stack stack, int port) throws IOException {
        Path home = Peer.installed("keycloak-" + VERSION, """
                mvn -B -q dependency:copy -Dartifact=org.keycloak:keycloak-quarkus-dist:%s:tar.gz -DoutputDirectory=.
                tar xzf keycloak-*.tar.gz --strip-components=1
                rm keycloak-*.tar.gz
                bin/kc.sh build --db=postgres""".formatted(VERSION));
        Path imports = Files.createDirectories(home.resolve("data/import"));
        Files.copy(
                Peer.resource("bench-realm.json"),
                imports.resolve("bench-realm.json"),
                StandardCopyOption.REPLACE_EXISTING);
        String[] credentials =
                URI.create(stack.env("DATABASE_URL")).getUserInfo().split(":", 2);
        var command = new ProcessBuilder(
                home.resolve("bin/kc.sh").toString(),
                "start",
                "--optimized",
                "--import-realm",
                "--cache=local",
                "--http-enabled=true",
                "--http-host=127.0.0.1",
                "--http-port=" + port,
                "--hostname-strict=false");
        command.environment()
                .putAll(Map.of(
                        "KC_DB_URL",
                        "jdbc:" + stack.emptyDatabase("keycloak"),
                        "KC_DB_USERNAME",
                        credentials[0],
                        "KC_DB_PASSWORD",
                        credentials[1]));
        return command;
    }

    @Override
    public String tokenPath() {
        return "/realms/bench/protocol/openid-connect/token";
    }

    @Override
    public String introspectionPath() {
        return tokenPath() + "/introspect";
    }
}
