package io.gatehouse.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.sql.DataSource;
import org.postgresql.ds.PGSimpleDataSource;
import redis.clients.jedis.Jedis;

/** A stack that {@code ./gatehouse up} started, as its data folder describes it. */
public class LocalStack {

    public static final String NONE_RUNNING =
            "No local stack is running. Run ./gatehouse test, or see \"Running tests\" in docs/local-stack.md.";

    private final Path folder;

    public LocalStack(Path folder) {
        this.folder = folder;
    }

    /** The folder in {@code GATEHOUSE_DATA}, or else the checkout's own. */
    public static Path configuredFolder() {
        return checkout().resolve(System.getenv().getOrDefault("GATEHOUSE_DATA", ".gatehouse"));
    }

    /** Tests run in their module's folder. */
    public static Path checkout() {
        return Path.of("..").toAbsolutePath().normalize();
    }

    public static int freePort() {
        try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Path folder() {
        return folder;
    }

    public boolean isRunning() {
        return Files.exists(folder.resolve("run/stack.json"));
    }

    /** A value from the stack's {@code env} file. */
    public String env(String name) {
        String value = read(folder.resolve("env")).get(name);
        if (value == null) {
            throw new IllegalStateException("The stack in " + folder + " has no " + name);
        }
        return value;
    }

    /** The settings of a service's first replica, moved to free ports, so that another process can use them. */
    public Map<String, String> settingsForAnother(String service) {
        Map<String, String> settings = read(settingsFile(service));
        settings.put("GATEHOUSE_PORT", String.valueOf(freePort()));
        settings.put("GATEHOUSE_MANAGEMENT_PORT", String.valueOf(freePort()));
        settings.computeIfPresent("GATEHOUSE_INTERNAL_PORT", (name, taken) -> String.valueOf(freePort()));
        // No load balancer has to notice that it is stopping.
        settings.put("GATEHOUSE_SHUTDOWN_DELAY", "0s");
        return settings;
    }

    public Connection database() throws SQLException {
        return dataSource(URI.create(env("DATABASE_URL")).getPath().substring(1))
                .getConnection();
    }

    /** For any database on the stack's server. Its own is {@code gatehouse}. */
    public DataSource dataSource(String name) {
        String[] credentials = URI.create(env("DATABASE_URL")).getUserInfo().split(":", 2);
        var source = new PGSimpleDataSource();
        source.setURL("jdbc:" + server() + "/" + name);
        source.setUser(credentials[0]);
        source.setPassword(credentials[1]);
        return source;
    }

    /** Makes an empty database beside the stack's own, and returns it as a {@code GATEHOUSE_DATABASE_URL}. */
    public String emptyDatabase(String name) {
        try (Connection connection = database();
                Statement sql = connection.createStatement()) {
            String quoted = sql.enquoteIdentifier(name, true);
            sql.execute("DROP DATABASE IF EXISTS " + quoted + " WITH (FORCE)");
            sql.execute("CREATE DATABASE " + quoted);
            return server() + "/" + name;
        } catch (SQLException e) {
            throw new IllegalStateException("Could not create the database " + name, e);
        }
    }

    public Jedis redis() {
        return new Jedis(URI.create(env("REDIS_URL")));
    }

    Path settingsFile(String service) {
        return folder.resolve("settings/" + service + "-1.env");
    }

    static Map<String, String> parse(String lines) {
        var values = new LinkedHashMap<String, String>();
        lines.lines().map(line -> line.split("=", 2)).forEach(pair -> values.put(pair[0], unquote(pair[1])));
        return values;
    }

    private String server() {
        URI url = URI.create(env("DATABASE_URL"));
        return "postgresql://" + url.getHost() + ":" + url.getPort();
    }

    private static Map<String, String> read(Path file) {
        try {
            return parse(Files.readString(file));
        } catch (IOException e) {
            throw new UncheckedIOException(NONE_RUNNING, e);
        }
    }

    private static String unquote(String value) {
        return value.startsWith("'") ? value.substring(1, value.length() - 1).replace("'\\''", "'") : value;
    }
}
