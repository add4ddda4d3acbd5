package io.gatehouse.gateway.proxy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.spelling.Spelling;
import io.gatehouse.gateway.access.DownstreamTokens;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A request with its {@code userDid} taken out. That field is meant for the gateway, and the service would report it as
 * ignored. All else stays as it was written.
 *
 * @param json absent unless the route reads the body
 */
record UserDidField(
        DownstreamTokens.@Nullable ActingUser user,
        String target,
        @Nullable Buffer json) {

    private static final String NAME = "userDid";
    private static final JsonFactory JSON = new JsonFactory();

    static UserDidField takeFrom(String target, @Nullable Buffer json) {
        Set<String> named = new HashSet<>();
        String bareTarget = fromQuery(target, named);
        Buffer bareJson = json == null ? null : Buffer.buffer(fromJson(json.toString(), named));
        if (named.size() > 1) {
            throw ApiException.invalid(NAME, "is given twice, with different values");
        }
        return new UserDidField(
                named.stream()
                        .findFirst()
                        .map(name -> DownstreamTokens.ActingUser.named(NAME, name))
                        .orElse(null),
                bareTarget,
                bareJson);
    }

    private static String fromQuery(String target, Set<String> named) {
        String[] parts = target.split("\\?", 2);
        if (parts.length == 1) {
            return target;
        }
        List<String> kept = new ArrayList<>();
        for (String pair : parts[1].split("&", -1)) {
            String[] sides = pair.split("=", 2);
            if (isMeant(decoded(sides[0]))) {
                named.add(sides.length == 1 ? "" : decoded(sides[1]));
            } else {
                kept.add(pair);
            }
        }
        return kept.isEmpty() ? parts[0] : parts[0] + "?" + String.join("&", kept);
    }

    private static String decoded(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException malformed) {
            throw ApiException.invalid("The query", "has a % that two hexadecimal digits do not follow");
        }
    }

    /** Cuts the text, since numbers and escapes would not all survive being parsed and written again. */
    private static String fromJson(String json, Set<String> named) {
        List<String> kept = new ArrayList<>();
        try (JsonParser parser = JSON.createParser(json.toCharArray())) {
            parser.nextToken();
            parser.nextToken();
            while (parser.hasToken(JsonToken.FIELD_NAME)) {
                int start = offsetOf(parser);
                boolean meant = isMeant(parser.currentName());
                if (parser.nextToken() != JsonToken.VALUE_NULL && meant) {
                    named.add(parser.getText());
                }
                parser.skipChildren().nextToken();
                if (!meant) {
                    String field = json.substring(start, offsetOf(parser)).stripTrailing();
                    kept.add(field.endsWith(",") ? field.substring(0, field.length() - 1) : field);
                }
            }
            return "{" + String.join(",", kept) + json.substring(offsetOf(parser));
        } catch (IOException malformed) {
            throw Failures.explain(malformed);
        }
    }

    private static int offsetOf(JsonParser parser) {
        return (int) parser.currentTokenLocation().getCharOffset();
    }

    private static boolean isMeant(String name) {
        return Spelling.same(name, List.of(NAME)).isPresent();
    }
}
