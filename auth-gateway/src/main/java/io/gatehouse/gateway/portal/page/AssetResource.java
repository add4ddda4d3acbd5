package io.gatehouse.gateway.portal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.gateway.access.Unlimited;
import io.smallrye.common.annotation.NonBlocking;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.EntityTag;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Request;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.UUID;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;

/** The portal's few static files. Their URLs never change, so that other services' pages can use them. */
@Path("/portal/assets/{name}")
@Cancellable(false)
@Unlimited
public class AssetResource {
    private static final String SCRIPT = "text/javascript; charset=utf-8";

    private final Map<String, Asset> assets = Map.of(
            "portal.css", Asset.of("portal/portal.css", "text/css; charset=utf-8"),
            "portal.js", Asset.of("portal/portal.js", SCRIPT),
            "logo.svg", Asset.of("portal/logo.svg", "image/svg+xml"),
            "htmx.js", Asset.of("META-INF/resources/webjars/htmx.org/" + htmxVersion() + "/dist/htmx.min.js", SCRIPT));

    private record Asset(String text, String type, EntityTag tag) {
        static Asset of(String resource, String type) {
            String text = read(resource);
            return new Asset(
                    text,
                    type,
                    new EntityTag(UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString()));
        }
    }

    @GET
    @NonBlocking
    public Response get(@RestPath String name, Request request) {
        Asset asset = assets.get(name);
        if (asset == null) {
            throw ApiException.notFound("not_found", "There is nothing at this path.");
        }
        return requireNonNullElseGet(
                        request.evaluatePreconditions(asset.tag()), () -> Response.ok(asset.text(), asset.type()))
                .tag(asset.tag())
                .header(HttpHeaders.CACHE_CONTROL, "no-cache")
                .build();
    }

    private static String htmxVersion() {
        return read("META-INF/maven/org.webjars.npm/htmx.org/pom.properties")
                .replaceFirst("(?s).*\\bversion=(\\S+).*", "$1");
    }

    private static String read(String resource) {
        try (InputStream file = Thread.currentThread().getContextClassLoader().getResourceAsStream(resource)) {
            return new String(requireNonNull(file, resource).readAllBytes(), UTF_8);
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
