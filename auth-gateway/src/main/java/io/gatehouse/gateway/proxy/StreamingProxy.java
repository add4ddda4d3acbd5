package io.gatehouse.gateway.proxy;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.TraceIds;
import io.gatehouse.common.outbound.InterimAnswers;
import io.gatehouse.gateway.access.DownstreamToken;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.http.Bodies;
import io.gatehouse.gateway.http.ClientAddresses;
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
import jakarta.inject.Singleton;
import java.util.function.Function;

/** Carries an admitted request to a team's service, and its answer back, holding neither in memory. */
@Singleton
class StreamingProxy {

    /** How long an answer that nobody wants may take to end by itself. */
    private static final long DRAIN_MILLIS = 100;

    private static final CharSequence TRACEPARENT = HttpHeaders.createOptimized(TraceIds.HEADER);
    private static final CharSequence FORWARDED_FOR = HttpHeaders.createOptimized("X-Forwarded-For");
    private static final CharSequence APP_ID = HttpHeaders.createOptimized("X-App-Id");

    private final Vertx vertx;
    private final ClientAddresses addresses;

    /** A pool that the loops shared would hand half of its connections to the wrong thread. */
    @SuppressWarnings("ThreadLocalUsage") // There is one proxy, for the life of the process.
    private final ThreadLocal<Loop> ofThisLoop;

    private record Loop(HttpClient client, Watchdog watchdog) {}

    StreamingProxy(Vertx vertx, ClientAddresses addresses) {
        this.vertx = vertx;
        this.addresses = addresses;
        this.ofThisLoop = ThreadLocal.withInitial(() -> new Loop(
                vertx.httpClientBuilder()
                        .with(new HttpClientOptions().setConnectTimeout(2_000).setKeepAliveTimeout(4))
                        .with(new PoolOptions().setHttp1MaxSize(256).setMaxWaitQueueSize(1_024))
                        .withConnectHandler(InterimAnswers::skipOn)
                        .build(),
                new Watchdog(vertx)));
    }

    /** Whether a request of this method is taken to have no body, unless its headers declare one. */
    static boolean onlyReads(HttpMethod method) {
        return method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD);
    }

    Uni<Void> stream(Route.Call call, DownstreamToken downstreamToken, Upstream upstream) {
        Bodies.requireDeclaredWithin(call.request(), upstream.maxBody());
        return exchange(
                call,
                downstreamToken,
                upstream,
                call.path().target(),
                outgoing -> pipe(call.request(), outgoing, upstream.maxBody()));
    }

    /** For a request whose JSON body had to be read to admit it. */
    Uni<Void> send(Route.Call call, DownstreamToken downstreamToken, Upstream upstream, String target, Buffer json) {
        return exchange(
                call,
                downstreamToken,
                upstream,
                target,
                outgoing -> outgoing.putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                        .send(json));
    }

    private Uni<Void> exchange(
            Route.Call call,
            DownstreamToken downstreamToken,
            Upstream upstream,
            String target,
            Function<HttpClientRequest, Future<HttpClientResponse>> sendBody) {
        HttpServerRequest incoming = call.request();
        return upstream.replicas().call(origin -> {
            Loop loop = ofThisLoop.get();
            return UniHelper.toUni(loop.client()
                    .request(upstream.requestTo(origin)
                            .setMethod(incoming.method())
                            .setURI(target))
                    .compose(outgoing -> {
                        addHeaders(call, downstreamToken, outgoing.headers());
                        Watchdog.Watch watch = loop.watchdog().watch(upstream.timeout(), incoming, outgoing);
                        return sendBody.apply(outgoing)
                                .compose(answer -> handBack(answer, incoming.response()))
                                .onComplete(done -> watch.stop());
                    }));
        });
    }

    private void addHeaders(Route.Call call, DownstreamToken downstreamToken, MultiMap sent) {
        ProxyHeaders.inward(call.request().headers(), sent);
        sent.add(HttpHeaders.AUTHORIZATION, downstreamToken.header())
                .set(TRACEPARENT, TraceIds.traceparent(call.request()))
                .add(FORWARDED_FOR, addresses.of(call.request()));
        if (call.visitor() instanceof Visitor.App app) {
            sent.add(APP_ID, app.decision().key().appId().value());
        }
    }

    /** A body that passes the limit, or breaks off, is reset and never ended, so the upstream cannot take it as whole. */
    private static Future<HttpClientResponse> pipe(HttpServerRequest incoming, HttpClientRequest outgoing, long limit) {
        String length = incoming.getHeader(HttpHeaders.CONTENT_LENGTH);
        boolean streamed = incoming.headers().contains(HttpHeaders.TRANSFER_ENCODING)
                || (incoming.version() == HttpVersion.HTTP_2 && !onlyReads(incoming.method()));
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
