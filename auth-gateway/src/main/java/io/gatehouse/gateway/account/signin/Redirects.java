package io.gatehouse.gateway.account.signin;

import jakarta.ws.rs.core.Response;

final class Redirects {
    private Redirects() {}

    /** As a plain header: JAX-RS would complete a path with whatever host the request named. */
    static Response to(String location, Response.Status status) {
        return Response.status(status).header("Location", location).build();
    }

    static Response to(String location) {
        return to(location, Response.Status.FOUND);
    }
}
