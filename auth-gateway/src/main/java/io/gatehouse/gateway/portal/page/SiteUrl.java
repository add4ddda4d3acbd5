package io.gatehouse.gateway.portal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.http.HttpServerRequest;
import java.net.URLEncoder;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A path on this site and a query, built so that no value can change what it points at. */
public record SiteUrl(String path, Map<String, String> query) {
    public static SiteUrl of(String path) {
        return new SiteUrl(path, Map.of());
    }

    static SiteUrl of(HttpServerRequest request) {
        SiteUrl target = of(request.path());
        for (String name : request.params().names()) {
            target = target.with(name, request.getParam(name));
        }
        return target;
    }

    public SiteUrl slash(Object segment) {
        return new SiteUrl(path + "/" + encode(segment.toString()), query);
    }

    /** An absent or blank value takes the parameter away. */
    public SiteUrl with(String name, @Nullable Object value) {
        Map<String, String> changed = new TreeMap<>(query);
        if (value == null || value.toString().isBlank()) {
            changed.remove(name);
        } else {
            changed.put(name, value.toString());
        }
        return new SiteUrl(path, changed);
    }

    @Override
    public String toString() {
        return query.isEmpty()
                ? path
                : query.entrySet().stream()
                        .map(parameter -> encode(parameter.getKey()) + "=" + encode(parameter.getValue()))
                        .collect(Collectors.joining("&", path + "?", ""));
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}
