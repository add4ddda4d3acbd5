package io.gatehouse.system.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.system.support.Shell;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.HdrHistogram.ConcurrentHistogram;

/**
 * Requests to one URL, taken in turn. Every answer must be a 200 that holds the expected text.
 *
 * @param calls each one's headers and body
 */
record HttpLoad(HttpMethod method, URI url, List<Call> calls, String expected) {
    private static final int CONNECTIONS = 64;
    private static final Pattern SUMMARY = Pattern.compile("answers=(\\d+) micros=(\\d+) wrong=0 broken=0");

    record Call(Map<String, String> headers, String body) {
        static Call with(String header, String value) {
            return new Call(Map.of(header, value), "");
        }
    }

    /** As fast as the server answers, from wrk. */
    Rate flatOut(Duration length) throws IOException {
        Path requests = Files.createTempFile("gatehouse-bench", ".http");
        try {
            Files.writeString(
                    requests, calls.stream().map(call -> onTheWire(call) + '\0').collect(Collectors.joining()));
            String output = Shell.run(
                            "wrk -t1 -c%d -d%ds --timeout 30s -s system-tests/src/test/resources/bench/checked.lua \"$URL\" -- \"$REQUESTS\" \"$EXPECTED\""
                                    .formatted(CONNECTIONS, length.toSeconds()),
                            Map.of("URL", url.toString(), "REQUESTS", requests.toString(), "EXPECTED", expected))
                    .output();
            Matcher summary = SUMMARY.matcher(output);
            if (!summary.find()) {
                throw new IllegalStateException("Not every answer from " + url + " was right:\n" + output);
            }
            return new Rate(
                    Long.parseLong(summary.group(1)), Duration.ofNanos(Long.parseLong(summary.group(2)) * 1_000));
        } finally {
            Files.delete(requests);
        }
    }

    /** Runs flat out for this long, in pieces that the shell's time limit allows. */
    void warmUp(Duration length) throws IOException {
        for (long left = length.toSeconds(); left > 0; left -= 60) {
            flatOut(Duration.ofSeconds(Math.min(left, 60)));
        }
    }

    /** The 99th percentile in milliseconds, at a fixed rate. */
    double p99(Vertx vertx, int perSecond, Duration length) {
        HttpClient client = vertx.createHttpClient(new PoolOptions().setHttp1MaxSize(CONNECTIONS));
        var latencies = new ConcurrentHistogram(3);
        var answers = new ArrayList<Future<?>>();
        Pace.run(
                perSecond,
                length,
                (number, due) -> answers.add(send(client, calls.get(number % calls.size()))
                        .onSuccess(body -> latencies.recordValue(System.nanoTime() - due))));
        Bench.join(Future.all(answers).eventually(() -> client.close()));
        return Pace.p99Millis(latencies);
    }

    /** Makes each call once, one after another, and gives the answers' bodies. */
    List<String> once(Vertx vertx) {
        HttpClient client = vertx.createHttpClient();
        List<String> bodies =
                calls.stream().map(call -> Bench.join(send(client, call))).toList();
        Bench.join(client.close());
        return bodies;
    }

    private Future<String> send(HttpClient client, Call call) {
        var options = new RequestOptions().setMethod(method).setAbsoluteURI(url.toString());
        call.headers().forEach(options::putHeader);
        return client.request(options)
                .compose(request -> request.send(call.body())
                        .compose(answer -> answer.body().map(body -> {
                            if (answer.statusCode() / 100 != 2
                                    || !body.toString().contains(expected)) {
                                throw new IllegalStateException(url + " answered " + answer.statusCode() + ": " + body);
                            }
                            return body.toString();
                        })));
    }

    private String onTheWire(Call call) {
        var request = new StringBuilder(
                        method + " " + url.getRawPath() + (url.getRawQuery() == null ? "" : "?" + url.getRawQuery()))
                .append(" HTTP/1.1\r\nHost: ")
                .append(url.getAuthority())
                .append("\r\n");
        call.headers()
                .forEach((name, value) ->
                        request.append(name).append(": ").append(value).append("\r\n"));
        if (!method.equals(HttpMethod.GET)) {
            request.append("Content-Length: ")
                    .append(call.body().getBytes(UTF_8).length)
                    .append("\r\n");
        }
        return request + "\r\n" + call.body();
    }
}
