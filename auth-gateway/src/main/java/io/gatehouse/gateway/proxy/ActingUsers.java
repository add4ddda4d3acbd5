package io.gatehouse.gateway.proxy;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.access.DownstreamTokens;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code X-Acting-User} header, in which an app names the user that it acts for. */
final class ActingUsers {

    static final String HEADER = "X-Acting-User";

    private ActingUsers() {}

    static DownstreamTokens.@Nullable ActingUser in(HttpServerRequest request) {
        List<String> named = request.headers().getAll(HEADER);
        if (named.size() > 1) {
            throw ApiException.invalid(HEADER, "must be sent once");
        }
        return named.isEmpty() || named.get(0).isBlank()
                ? null
                : DownstreamTokens.ActingUser.named(HEADER, named.get(0));
    }
}
