package io.gatehouse.system.faults;

import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** Takes the gateways in turn, as a load balancer does, and never tries a request again. */
public final class Balancer {

    /** Twice the gateway's longest deadline: an answer that takes this long had none. */
    private static final Duration PATIENCE = Duration.ofSeconds(24);

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final AtomicInteger turn = new AtomicInteger();
    private final List<String> all;
    private volatile List<String> inService;

    public Balancer(List<String> gateways) {
        this.all = gateways;
        this.inService = gateways;
    }

    /** Sends nothing new to this replica, until the result is closed. */
    Stack.Outage withdraw(int replica) {
        inService =
                all.stream().filter(url -> !url.equals(all.get(replica - 1))).toList();
        return () -> inService = all;
    }

    public HttpResponse<String> send(String method, String path, Map<String, String> headers, String body)
            throws IOException, InterruptedException {
        List<String> gateways = inService;
        String gateway = gateways.get(turn.getAndIncrement() % gateways.size());
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(gateway + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .timeout(PATIENCE);
        headers.forEach(request::header);
        return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
