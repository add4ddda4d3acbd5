package io.gatehouse.gateway.portal.page;

import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.container.ContainerResponseContext;
import java.util.List;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/** The edge gives every answer strict headers. Where a resource sets one itself, that would only be added to them. */
public class OwnHeaders {
    private static final List<String> REPLACEABLE = List.of(Html.POLICY_HEADER, "Cache-Control");

    @ServerResponseFilter
    public void replaceDefaults(ContainerResponseContext response, HttpServerRequest http) {
        REPLACEABLE.stream()
                .filter(response.getHeaders()::containsKey)
                .forEach(http.response().headers()::remove);
    }
}
