package io.gatehouse.system.social;

import io.gatehouse.system.support.FollowedAccounts;
import io.gatehouse.system.support.Receiver;
import io.gatehouse.system.support.Reply;
import io.gatehouse.system.support.Stack;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Stands before the stack's real PDS, to count calls and to fail them. */
final class PdsProxy implements AutoCloseable {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final Receiver server = new Receiver().replying(this::answer);
    private final Map<String, Function<Receiver.Request, Reply>> faults = new ConcurrentHashMap<>();

    String url() {
        return "http://127.0.0.1:" + server.port();
    }

    /** The method is the last part of an NSID, such as {@code putRecord}. */
    void answer(String method, Reply reply) {
        answerBy(method, request -> reply);
    }

    void answerBy(String method, Function<Receiver.Request, Reply> fault) {
        faults.put(method, fault);
    }

    /** The PDS does what is asked, and its answer never arrives. */
    void loseAnswerOf(String method) {
        answerBy(method, request -> {
            forward(request);
            return Reply.hangUp();
        });
    }

    void mend() {
        faults.clear();
    }

    long callsOf(String method) {
        return server.requests().stream()
                .filter(request -> methodOf(request).equals(method))
                .count();
    }

    static Reply forward(Receiver.Request request) {
        var call = HttpRequest.newBuilder(URI.create(Stack.shared().env("PDS_URL") + request.uri()))
                .method(request.method(), HttpRequest.BodyPublishers.ofByteArray(request.body()));
        Stream.of("Authorization", "Content-Type")
                .filter(name -> request.header(name) != null)
                .forEach(name -> call.header(name, request.header(name)));
        HttpResponse<String> answer = CLIENT.sendAsync(call.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        return Reply.of(answer.statusCode(), answer.body()).withHeader("Content-Type", "application/json");
    }

    @Override
    public void close() {
        FollowedAccounts.unpinFrom(url());
        server.close();
    }

    private Reply answer(Receiver.Request request) {
        return faults.getOrDefault(methodOf(request), PdsProxy::forward).apply(request);
    }

    private static String methodOf(Receiver.Request request) {
        return request.uri().getPath().replaceFirst(".*\\.", "");
    }
}
