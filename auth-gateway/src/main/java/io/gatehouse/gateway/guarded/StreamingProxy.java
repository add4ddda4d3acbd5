package io.gatehouse.gateway.guarded;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.TraceIds;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.bodies.Bodies;
import io.gatehouse.gateway.edge.ClientAddresses;
import io.gatehouse.gateway.routing.Route;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import jakarta.inject.Singleton;
import java.util.Set;
import java.util.function.Function;

/** Carries an admitted request to a team's service, and its answer back, holding neither in memory. */
@Singleton
class StreamingProxy {

    /** How long an answer that nobody wants may take to end by itself. */
    private static final long DRAIN_MILLIS = 100;

    private final Vertx vertx;
    private final HttpClient client;
    private final ClientAddresses addresses;

    StreamingProxy(Vertx vertx, ClientAddresses addresses) {
        this.vertx = vertx;
        this.client = vertx.createHttpClient(
                new HttpClientOptions().setConnectTimeout(2_000).setKeepAliveTimeout(4),
                new PoolOptions().setHttp1MaxSize(256).setMaxWaitQueueSize(1_024));
        this.addresses = addresses;
    }

    Uni<Void> stream(Route.Call call, Secret pass, Upstream upstream) {
        Bodies.requireDeclaredWithin(call.request(), upstream.maxBody());
        return exchange(
                call,
                pass,
                upstream,
                call.path().target(),
                outgoing -> pipe(call.request(), outgoing, upstream.maxBody()));
    }

    /** For a request whose JSON body had to be read to admit it. */
    Uni<Void> send(Route.Call call, Secret pass, Upstream upstream, String target, Buffer json) {
        return exchange(
                call,
                pass,
                upstream,
                target,
                outgoing -> outgoing.putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                        .send(json));
    }

    private Uni<Void> exchange(
            Route.Call call,
            Secret pass,
            Upstream upstream,
            String target,
            Function<HttpClientRequest, Future<HttpClientResponse>> sendBody) {
        MultiMap headers = headersFor(call, pass);
        return upstream.replicas()
                .call(origin -> UniHelper.toUni(client.request(new RequestOptions()
                                .setAbsoluteURI(origin.toString())
                                .setURI(target)
                                .setMethod(call.request().method())
                                .setHeaders(headers)
                                .setConnectTimeout(upstream.timeout().toMillis()))
                        .compose(outgoing -> {
                            Watchdog watchdog = new Watchdog(vertx, upstream.timeout(), call.request(), outgoing);
                            return sendBody.apply(outgoing)
                                    .compose(answer ->
                                            handBack(answer, call.request().response()))
                                    .onComplete(done -> watchdog.stop());
                        })));
    }

    private MultiMap headersFor(Route.Call call, Secret pass) {
        MultiMap headers = ProxyHeaders.inward(call.request().headers())
                .set(HttpHeaders.AUTHORIZATION, "Bearer " + pass.reveal())
                .set(TraceIds.HEADER, TraceIds.traceparent(call.request()))
                .set("X-Forwarded-For", addresses.of(call.request()));
        return call.visitor() instanceof Visitor.App app
                ? headers.set("X-App-Id", app.decision().key().appId().value())
                : headers;
    }

    /** A body that passes the limit, or breaks off, is reset and never ended, so the upstream cannot take it as whole. */
    private static Future<HttpClientResponse> pipe(HttpServerRequest incoming, HttpClientRequest outgoing, long limit) {
        String length = incoming.getHeader(HttpHeaders.CONTENT_LENGTH);
        boolean streamed = incoming.headers().contains(HttpHeaders.TRANSFER_ENCODING)
                || (incoming.version() == HttpVersion.HTTP_2
                        && !Set.of(HttpMethod.GET, HttpMethod.HEAD).contains(incoming.method()));
        if (incoming.isEnded() || (length == null && !streamed)) {
            Bodies.discard(incoming);
            return outgoing.send();
        }
        if (length == null) {
            outgoing.setChunked(true);
        } else {
            outgoing.putHeader(HttpHeaders.CONTENT_LENGTH, length);
        }
        Promise<HttpClientResponse> answer = Promise.promise();
        outgoing.response().onSuccess(answer::tryComplete).onFailure(answer::tryFail);
        outgoing.drainHandler(drained -> incoming.resume());
        incoming.handler(chunk -> {
                    if (incoming.bytesRead() > limit) {
                        answer.tryFail(ApiException.tooLarge("The body", limit));
                        outgoing.reset();
                        return;
                    }
                    outgoing.write(chunk);
                    if (outgoing.writeQueueFull()) {
                        incoming.pause();
                    }
                })
                .exceptionHandler(brokenOff -> outgoing.reset())
                .endHandler(end -> outgoing.end())
                .resume();
        return answer.future();
    }

    private Future<Void> handBack(HttpClientResponse answer, HttpServerResponse response) {
        response.setStatusCode(answer.statusCode());
        ProxyHeaders.outward(answer.headers(), response.headers());
        boolean bodiless = answer.statusCode() == 204 || answer.statusCode() == 304;
        response.setChunked(!bodiless && !answer.headers().contains(HttpHeaders.CONTENT_LENGTH));
        Future<Void> end = answer.end();
        return answer.pipe().endOnFailure(false).to(response).onFailure(brokenOff -> {
            response.reset();
            // A reset closes the connection, which may by now carry someone else's request if this answer came whole.
            vertx.setTimer(DRAIN_MILLIS, drained -> {
                if (!end.isComplete()) {
                    answer.request().reset();
                }
            });
        });
    }
}
