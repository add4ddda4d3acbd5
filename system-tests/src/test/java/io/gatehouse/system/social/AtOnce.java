package io.gatehouse.system.social;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

final class AtOnce {
    private AtOnce() {}

    /** Sends the requests together, spread over the gateways, and gives their statuses. */
    static List<Integer> send(int count, SignedInUser user, Function<RequestSpecification, Response> call) {
        return send(count, user::request, call);
    }

    static List<Integer> send(
            int count, Supplier<RequestSpecification> caller, Function<RequestSpecification, Response> call) {
        List<String> gateways = Stack.shared().gatewayUrls();
        List<RequestSpecification> requests = IntStream.range(0, count)
                .mapToObj(i -> caller.get().baseUri(gateways.get(i % gateways.size())))
                .toList();
        ExecutorService threads = Executors.newFixedThreadPool(count);
        try {
            List<CompletableFuture<Integer>> statuses = requests.stream()
                    .map(request -> CompletableFuture.supplyAsync(
                            () -> call.apply(request).statusCode(), threads))
                    .toList();
            return statuses.stream().map(CompletableFuture::join).toList();
        } finally {
            threads.shutdown();
        }
    }
}
