package io.gatehouse.local.host;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The hundred ports of a stack. Each service has a decade: five ports for its replicas, then five for their management
 * interfaces. The stack leaves the last thirty to whatever runs beside it.
 */
public record Ports(int base) {

    public static final String HOST = "127.0.0.1";
    public static final int COUNT = 100;
    public static final int MAX_REPLICAS = 5;

    public Ports {
        if (base < 1 || base + COUNT > 65_536) {
            throw new LaunchFailure("--port must be from 0 to 65436, because the stack uses the 99 ports after it.");
        }
    }

    /** A hundred free ports, below those that the system hands out to outgoing connections. */
    public static Ports free() {
        return new Random()
                .ints(50, 200, 320)
                .mapToObj(hundreds -> new Ports(hundreds * COUNT))
                .filter(ports -> IntStream.range(ports.base, ports.base + COUNT).allMatch(Ports::isFree))
                .findFirst()
                .orElseThrow(() -> new LaunchFailure("Found no hundred free ports in a row: choose them with --port."));
    }

    public int http(int decade, int replica) {
        return base + decade + replica - 1;
    }

    public int management(int decade, int replica) {
        return http(decade, replica) + MAX_REPLICAS;
    }

    public int internal(int replica) {
        return http(10, replica);
    }

    public int postgres() {
        return base + 60;
    }

    public int redis() {
        return base + 61;
    }

    public int kafka() {
        return base + 62;
    }

    public int kafkaController() {
        return base + 63;
    }

    public int pds() {
        return base + 64;
    }

    public int plc() {
        return base + 65;
    }

    public static String url(int port) {
        return "http://" + HOST + ":" + port;
    }

    public static void requireFree(int port, String user) {
        if (!isFree(port)) {
            String state = port < 1024 && !Machine.isRoot() ? "is reserved for root" : "is in use";
            throw new LaunchFailure(
                    "Port %d, which %s needs, %s: choose other ports with --port.".formatted(port, user, state));
        }
    }

    public static boolean isListening(int port) {
        try (var socket = new Socket()) {
            socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 1000);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private static boolean isFree(int port) {
        try (var socket = new ServerSocket()) {
            socket.setReuseAddress(true);
            socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
