package io.gatehouse.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An HTTP/1.1 server on loopback that does what the end of a request's path names. The answer that it means for a
 * request has that path in {@code X-Path} and as its body.
 */
public final class MisbehavingServer implements AutoCloseable {

    private static final String STRAY = answerTo("/stray");
    private static final Pattern LENGTH = Pattern.compile("(?i)\r\ncontent-length: (\\d+)");

    public enum Fault {
        NONE,
        INTERIM_ANSWERS,
        ONE_BYTE_AT_A_TIME,
        BARE_LINE_FEEDS,
        LARGE_HEADERS,
        EARLY_ANSWER,
        EARLY_ANSWER_THEN_CLOSE,
        CLOSE_IN_A_LIST,
        TWO_LENGTHS,
        NO_LENGTH,
        EXTRA_BYTES,
        HALF_CLOSE_AFTER_ANSWER,
        HALF_CLOSE_BEFORE_ANSWER,
        HALF_CLOSE_IN_BODY,
        UNASKED_SWITCH,
        START_OF_SECOND_ANSWER,
        SECOND_ANSWER,
        /** Once {@link #answerAgain} is called. */
        LATE_SECOND_ANSWER;

        /** Those after which connections to the server are still kept alive. */
        public static List<Fault> shortOfSecondAnswers() {
            return List.copyOf(EnumSet.range(NONE, HALF_CLOSE_IN_BODY));
        }

        /** Those that a client can tell from the next answer, however busy its connections are. */
        public static List<Fault> prompt() {
            return List.copyOf(EnumSet.range(NONE, SECOND_ANSWER));
        }

        public String path(int number) {
            return "/" + number + "/" + this;
        }
    }

    private final ServerSocket listener;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Set<Socket> open = ConcurrentHashMap.newKeySet();
    private final AtomicInteger connections = new AtomicInteger();
    private final AtomicInteger requests = new AtomicInteger();
    private final CountDownLatch again = new CountDownLatch(1);

    public MisbehavingServer(int port) throws IOException {
        listener = new ServerSocket(port, 1_024, InetAddress.getLoopbackAddress());
        threads.execute(this::accept);
    }

    /** Half are well behaved, so that there are kept-alive connections for a fault to spoil. */
    public static List<String> paths(long seed, int count, List<Fault> faults) {
        Random random = new Random(seed);
        return IntStream.range(0, count)
                .mapToObj(number ->
                        (random.nextBoolean() ? Fault.NONE : faults.get(random.nextInt(faults.size()))).path(number))
                .toList();
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** All that were ever made. */
    public int connections() {
        return connections.get();
    }

    public int openConnections() {
        return open.size();
    }

    public int requests() {
        return requests.get();
    }

    public void answerAgain() {
        again.countDown();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
        for (Socket socket : open) {
            socket.close();
        }
    }

    private void accept() {
        try {
            while (true) {
                Socket socket = listener.accept();
                connections.incrementAndGet();
                open.add(socket);
                threads.execute(() -> serve(socket));
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private void serve(Socket socket) {
        try (socket) {
            socket.setTcpNoDelay(true);
            InputStream in = new BufferedInputStream(socket.getInputStream());
            while (!socket.isOutputShutdown()) {
                answer(readHead(in), in, socket);
            }
            in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException | InterruptedException gone) {
            // The client has closed the connection, or the test is over.
        } finally {
            open.remove(socket);
        }
    }

    private void answer(String head, InputStream in, Socket socket) throws IOException, InterruptedException {
        requests.incrementAndGet();
        String path = head.split(" ", 3)[1];
        Fault fault = Fault.valueOf(path.substring(path.lastIndexOf('/') + 1));
        Matcher declared = LENGTH.matcher(head);
        int length = declared.find() ? Integer.parseInt(declared.group(1)) : 0;
        boolean early = fault == Fault.EARLY_ANSWER || fault == Fault.EARLY_ANSWER_THEN_CLOSE;
        in.skipNBytes(early ? 0 : length);
        for (String piece : piecesOf(fault, path)) {
            socket.getOutputStream().write(piece.getBytes(ISO_8859_1));
        }
        switch (fault) {
            case EARLY_ANSWER -> in.skipNBytes(length);
            case EARLY_ANSWER_THEN_CLOSE,
                    NO_LENGTH,
                    HALF_CLOSE_AFTER_ANSWER,
                    HALF_CLOSE_BEFORE_ANSWER,
                    HALF_CLOSE_IN_BODY -> socket.shutdownOutput();
            // The client was told that this connection's framing is not to be trusted.
            case CLOSE_IN_A_LIST, TWO_LENGTHS -> {
                readHead(in);
                socket.getOutputStream().write(STRAY.getBytes(ISO_8859_1));
            }
            case LATE_SECOND_ANSWER -> {
                again.await();
                socket.getOutputStream().write(STRAY.getBytes(ISO_8859_1));
            }
            default -> {}
        }
    }

    /** Each is written by itself. */
    private static List<String> piecesOf(Fault fault, String path) {
        String whole = answerTo(path);
        String start = "HTTP/1.1 200 OK\r\nX-Path: " + path + "\r\n";
        return switch (fault) {
            case INTERIM_ANSWERS ->
                Stream.concat(
                                Stream.of(100, 102, 103, 199).map(status -> "HTTP/1.1 " + status + " Wait\r\n\r\n"),
                                Stream.of(whole))
                        .toList();
            case ONE_BYTE_AT_A_TIME ->
                whole.chars().mapToObj(Character::toString).toList();
            case BARE_LINE_FEEDS -> List.of(whole.replace("\r\n", "\n"));
            case LARGE_HEADERS -> List.of(whole.replace(start, start + "X-Policy: " + "a".repeat(60_000) + "\r\n"));
            case CLOSE_IN_A_LIST -> List.of(whole.replace(start, start + "Connection: TE, close\r\n"));
            case TWO_LENGTHS ->
                List.of(start
                        + "Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n"
                                .formatted(path.length(), path));
            case NO_LENGTH -> List.of(start + "\r\n", path);
            case EXTRA_BYTES -> List.of(whole + "more");
            case HALF_CLOSE_BEFORE_ANSWER -> List.of();
            case HALF_CLOSE_IN_BODY -> List.of(whole.substring(0, whole.length() - 2));
            case UNASKED_SWITCH -> List.of("HTTP/1.1 101 Switching Protocols\r\n\r\n", STRAY);
            case START_OF_SECOND_ANSWER -> List.of(whole + "HTTP/1.1 200 OK\r\nX-Path: /stray\r\nX-Rest: ");
            case SECOND_ANSWER -> List.of(whole + STRAY);
            default -> List.of(whole);
        };
    }

    private static String answerTo(String path) {
        return "HTTP/1.1 200 OK\r\nX-Path: %s\r\nContent-Length: %d\r\n\r\n%s".formatted(path, path.length(), path);
    }

    private static String readHead(InputStream in) throws IOException {
        StringBuilder head = new StringBuilder();
        while (head.indexOf("\r\n\r\n", head.length() - 4) < 0) {
            int next = in.read();
            if (next < 0) {
                throw new EOFException();
            }
            head.append((char) next);
        }
        return head.toString();
    }
}
