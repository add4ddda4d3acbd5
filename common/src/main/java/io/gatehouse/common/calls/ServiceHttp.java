package io.gatehouse.common.calls;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.ErrorBody;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;

/** HTTP to our own services, whose addresses come from configuration and so need no guard. */
@Singleton
public class ServiceHttp {

    public static final Duration DEADLINE = Duration.ofSeconds(5);

    private final HttpClient client;

    ServiceHttp(Vertx vertx) {
        this.client = vertx.createHttpClient(
                new HttpClientOptions().setConnectTimeout(2_000).setKeepAliveTimeout(30),
                new PoolOptions().setHttp1MaxSize(64).setMaxWaitQueueSize(2_048));
    }

    public record Answer(int status, MultiMap headers, Buffer body) {

        /** The other service's error, as one of our own. Empty for a success, and for what is not in our format. */
        public Optional<ApiException> refusal(Codec codec) {
            if (status < 300
                    || !requireNonNullElse(headers.get(HttpHeaders.CONTENT_TYPE), "")
                            .startsWith("application/json")) {
                return Optional.empty();
            }
            ErrorBody error = codec.read(body.getBytes(), ErrorBody.class);
            return Optional.of(
                    error.details() == null
                            ? ApiException.of(status, error.code(), error.error())
                            : ApiException.invalid(error.details()));
        }
    }

    public Uni<Answer> send(
            Replicas service, HttpMethod method, String target, MultiMap headers, Buffer body, Duration deadline) {
        return service.call(address -> io.smallrye.mutiny.vertx.UniHelper.toUni(client.request(new RequestOptions()
                                .setAbsoluteURI(address.toString())
                                .setURI(target)
                                .setMethod(method)
                                .setHeaders(headers)
                                .setTimeout(deadline.toMillis()))
                        .compose(request -> request.send(body)
                                .onSuccess(response -> noteLeaving(address, response))
                                .compose(response -> response.body()
                                        .map(content ->
                                                new Answer(response.statusCode(), response.headers(), content)))))
                .ifNoItem()
                .after(deadline)
                .fail());
    }

    /** A service that has been told to stop closes each connection after its answer. */
    private static void noteLeaving(URI address, HttpClientResponse response) {
        if (response.headers().contains(HttpHeaders.CONNECTION, HttpHeaders.CLOSE, true)
                && !response.headers().contains(ConnectionAge.RETIRED)) {
            Replicas.isLeaving(address);
        }
    }
}
