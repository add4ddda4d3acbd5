package io.gatehouse.gateway.account.xrpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.ids.Nsid;
import io.gatehouse.common.settings.GivenSettings;
import io.gatehouse.gateway.account.identity.RemoteResponse;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.http.InternalRoutes;
import io.gatehouse.gateway.http.JsonBodies;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.config.Config;

/** Lets a team's own service call a user's PDS without ever holding the user's tokens. */
@Singleton
class XrpcRoute implements InternalRoutes {
    private static final String UPLOAD_BLOB = "com.atproto.repo.uploadBlob";
    private static final List<String> RELAYED_HEADERS = List.of("Content-Type", "Retry-After", "RateLimit-Reset");

    private final XrpcRules rules;
    private final XrpcCallers callers;
    private final UserPds pds;
    private final Bodies bodies;
    private final ObjectMapper mapper;

    XrpcRoute(XrpcCallers callers, UserPds pds, Bodies bodies, ObjectMapper mapper, Config config) {
        this.rules = XrpcRules.of(new GivenSettings(config));
        this.callers = callers;
        this.pds = pds;
        this.bodies = bodies;
        this.mapper = mapper;
    }

    @Override
    public void mount(Router router) {
        router.route("/internal/xrpc/:nsid").handler(this::handle);
    }

    private void handle(RoutingContext context) {
        HttpServerRequest request = context.request();
        callers.of(request)
                .chain(parties -> read(request, context.pathParam("nsid"))
                        .invoke(call -> rules.require(parties.service(), call))
                        .chain(call -> pds.call(parties.user(), call)))
                .subscribe()
                .with(reply -> relay(reply, request), context::fail);
    }

    private Uni<XrpcCall> read(HttpServerRequest request, String method) {
        if (!Nsid.isValid(method)) {
            throw ApiException.invalid("nsid", "must name a method, such as com.atproto.repo.createRecord");
        }
        if (!List.of(HttpMethod.GET, HttpMethod.HEAD, HttpMethod.POST).contains(request.method())) {
            request.response().putHeader(HttpHeaders.ALLOW, "GET, HEAD, POST");
            throw ApiException.of(405, "method_not_allowed", "This path takes GET, HEAD, POST.");
        }
        return bodies.read(request).map(body -> callOf(request, method, body));
    }

    /** Any input but a blob must be JSON, since a collection could hide in a form that we cannot read. */
    private XrpcCall callOf(HttpServerRequest request, String method, Buffer body) {
        HttpMethod verb = request.method().equals(HttpMethod.POST) ? HttpMethod.POST : HttpMethod.GET;
        // Not request.params(), to which the router adds the path's own.
        Map<String, List<String>> query = new QueryStringDecoder(request.uri(), UTF_8, true, 1024, true).parameters();
        String type =
                requireNonNullElse(request.getHeader(HttpHeaders.CONTENT_TYPE), MediaType.APPLICATION_OCTET_STREAM);
        if (verb.equals(HttpMethod.GET) || body.length() == 0) {
            return XrpcCall.of(verb, method, query, type, Buffer.buffer(), MissingNode.getInstance());
        }
        if (method.equals(UPLOAD_BLOB)) {
            return XrpcCall.of(verb, method, query, type, body, MissingNode.getInstance());
        }
        Buffer json = JsonBodies.normalise(type, body);
        return XrpcCall.of(verb, method, query, MediaType.APPLICATION_JSON, json, parse(json));
    }

    private JsonNode parse(Buffer json) {
        try {
            return mapper.readTree(json.getBytes());
        } catch (IOException malformed) {
            throw Failures.explain(malformed);
        }
    }

    private static void relay(RemoteResponse reply, HttpServerRequest request) {
        HttpServerResponse response = request.response().setStatusCode(reply.status());
        RELAYED_HEADERS.stream()
                .filter(reply.headers()::contains)
                .forEach(name -> response.putHeader(name, reply.header(name)));
        Bodies.send(request, reply.body());
    }
}
