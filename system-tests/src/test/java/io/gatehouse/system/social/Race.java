package io.gatehouse.system.social;

import io.gatehouse.system.signin.SignedInUser;
import io.gatehouse.system.support.AtOnce;
import io.gatehouse.system.support.Stack;
import io.restassured.response.Response;
import io.restassured.specification.RequestSpecification;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

final class Race {
    private Race() {}

    /** Sends the requests together, spread over the gateways, and gives their statuses. */
    static List<Integer> send(int count, SignedInUser user, Function<RequestSpecification, Response> call) {
        return send(count, user::request, call);
    }

    static List<Integer> send(
            int count, Supplier<RequestSpecification> caller, Function<RequestSpecification, Response> call) {
        List<String> gateways = Stack.shared().gatewayUrls();
        return AtOnce.call(
                count,
                number -> call.apply(caller.get().baseUri(gateways.get(number % gateways.size())))
                        .statusCode());
    }
}
