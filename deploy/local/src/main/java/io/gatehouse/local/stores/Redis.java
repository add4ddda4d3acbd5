package io.gatehouse.local.stores;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.gatehouse.local.host.Disk;
import io.gatehouse.local.host.Ports;
import io.gatehouse.local.host.Secrets;
import io.gatehouse.local.host.Site;
import io.gatehouse.local.process.Program;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

public record Redis(Site site) implements Program {

    private static final String CONFIGURATION = """
            bind %s
            port %d
            requirepass %s
            appendonly yes
            appendfsync everysec
            save ""
            set-proc-title no
            """;

    public String url() {
        return "redis://:" + password() + "@" + Ports.HOST + ":" + site.ports().redis();
    }

    @Override
    public String name() {
        return "redis";
    }

    @Override
    public List<Integer> ports() {
        return List.of(site.ports().redis());
    }

    @Override
    public ProcessBuilder prepare() throws IOException, InterruptedException {
        Path folder = Files.createDirectories(site.data().stores().resolve(name()));
        Path configuration = site.data().settings().resolve("redis.conf");
        Disk.writePrivate(
                configuration, CONFIGURATION.formatted(Ports.HOST, site.ports().redis(), password()));
        return new ProcessBuilder(Binaries.redis(), configuration.toString(), "--dir", folder.toString());
    }

    @Override
    public boolean isReady() {
        try (var socket =
                new Socket(InetAddress.getLoopbackAddress(), site.ports().redis())) {
            socket.setSoTimeout(2000);
            socket.getOutputStream().write(("AUTH " + password() + "\r\nPING\r\n").getBytes(US_ASCII));
            var replies = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII));
            return "+OK".equals(replies.readLine()) && "+PONG".equals(replies.readLine());
        } catch (IOException e) {
            return false;
        }
    }

    private String password() {
        return site.secrets().get(Secrets.Name.REDIS_PASSWORD);
    }
}
