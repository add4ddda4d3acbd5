package io.gatehouse.local.stores;

import static io.gatehouse.local.host.Machine.run;

import io.gatehouse.local.host.Disk;
import io.gatehouse.local.host.LaunchFailure;
import io.gatehouse.local.host.Ports;
import io.gatehouse.local.host.Secrets;
import io.gatehouse.local.host.Site;
import io.gatehouse.local.process.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

public record Postgres(Site site) implements Program {

    public static final String USER = "gatehouse";
    private static final String DATABASE = "gatehouse";

    public String password() {
        return site.secrets().get(Secrets.Name.POSTGRES_PASSWORD);
    }

    public String url() {
        return "postgresql://" + address() + "/" + DATABASE;
    }

    public String urlWithCredentials() {
        return "postgresql://" + USER + ":" + password() + "@" + address() + "/" + DATABASE;
    }

    @Override
    public String name() {
        return "postgres";
    }

    @Override
    public List<Integer> ports() {
        return List.of(site.ports().postgres());
    }

    @Override
    public ProcessBuilder prepare() throws IOException, InterruptedException {
        Path bin = Binaries.postgres().resolve("bin");
        Path cluster = Disk.createOnce(site.data().stores().resolve(name()), folder -> initialise(bin, folder));
        return Unprivileged.command(
                cluster,
                bin.resolve("postgres").toString(),
                "-D" + cluster,
                "--port=" + site.ports().postgres(),
                "--listen_addresses=" + Ports.HOST,
                "--unix_socket_directories=",
                "--max_connections=500",
                "--fsync=on");
    }

    @Override
    public boolean isReady() {
        try (Connection connection = connect()) {
            return connection.isValid(5);
        } catch (SQLException e) {
            if ("28P01".equals(e.getSQLState())) {
                throw new LaunchFailure(
                        "PostgreSQL refuses the password in " + site.data().secrets() + ".");
            }
            return false;
        }
    }

    @Override
    public void provision() {
        try (Connection connection = connect();
                Statement sql = connection.createStatement();
                ResultSet found = sql.executeQuery("SELECT FROM pg_database WHERE datname = '" + DATABASE + "'")) {
            if (!found.next()) {
                sql.execute("CREATE DATABASE " + DATABASE);
            }
        } catch (SQLException e) {
            throw new LaunchFailure("Could not create the database: " + e.getMessage());
        }
    }

    private void initialise(Path bin, Path folder) throws IOException, InterruptedException {
        Path passwordFile = site.data().settings().resolve("postgres-password");
        Disk.writePrivate(passwordFile, password());
        run(Unprivileged.command(
                folder,
                bin.resolve("initdb").toString(),
                "--pgdata=" + folder,
                "--username=" + USER,
                "--pwfile=" + passwordFile,
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C",
                // Unicode case rules, whichever locales this machine has.
                "--locale-provider=builtin",
                "--builtin-locale=C.UTF-8"));
        Files.delete(passwordFile);
    }

    private Connection connect() throws SQLException {
        return DriverManager.getConnection("jdbc:postgresql://" + address() + "/postgres", USER, password());
    }

    private String address() {
        return Ports.HOST + ":" + site.ports().postgres();
    }
}
