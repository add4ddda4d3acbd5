package io.gatehouse.gateway.portal.page;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.gateway.services.CoreApi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.JsonObject;
import jakarta.inject.Singleton;
import java.net.URI;

/** The portal's only way to an app's or a user's data: the public API, called as the visitor. */
@Singleton
public class Api {
    private final CoreApi core;
    private final Codec codec;

    Api(CoreApi core, Codec codec) {
        this.core = core;
        this.codec = codec;
    }

    public <T> Uni<T> get(HttpServerRequest http, SiteUrl target, Class<T> answer) {
        return send(http, HttpMethod.GET, target, new JsonObject(), answer);
    }

    /** The JSON as it came. */
    public Uni<String> text(HttpServerRequest http, SiteUrl target) {
        return call(http, HttpMethod.GET, target, new JsonObject()).map(Buffer::toString);
    }

    public Uni<Catalog> catalog(HttpServerRequest http) {
        return get(http, SiteUrl.of("/api/v1/catalog"), Catalog.class);
    }

    public <T> Uni<T> send(
            HttpServerRequest http, HttpMethod method, SiteUrl target, JsonObject body, Class<T> answer) {
        return call(http, method, target, body).map(json -> codec.read(json.getBytes(), answer));
    }

    public Uni<Void> send(HttpServerRequest http, HttpMethod method, SiteUrl target, JsonObject body) {
        return call(http, method, target, body).replaceWithVoid();
    }

    public Uni<Void> send(HttpServerRequest http, HttpMethod method, SiteUrl target) {
        return send(http, method, target, new JsonObject());
    }

    private Uni<Buffer> call(HttpServerRequest http, HttpMethod method, SiteUrl target, JsonObject body) {
        return Uni.createFrom().deferred(() -> core.call(http, method, URI.create(target.toString()), body));
    }
}
