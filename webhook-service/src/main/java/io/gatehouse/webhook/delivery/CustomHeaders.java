package io.gatehouse.webhook.delivery;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.outbound.OutboundAnswer;
import io.gatehouse.common.outbound.OutboundUrl;
import io.gatehouse.common.secrets.Secret;
import io.vertx.core.MultiMap;
import io.vertx.core.buffer.Buffer;
import java.net.URLEncoder;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A partner's own headers. They are sealed with the origin that they were given for, and go to no other. */
public record CustomHeaders(String origin, Map<String, Secret> values) {

    static final CustomHeaders NONE = new CustomHeaders("", Map.of());

    private static final int MAX_COUNT = 20;
    private static final int MAX_LENGTH = 8_192;

    /** A shorter word is no credential, and masking it would garble replies. */
    private static final int SHORTEST_MASKED = 8;

    /** A token of RFC 9110. */
    private static final Pattern NAME = Pattern.compile("[\\w!#$%&'*+.^`|~-]{1,100}");

    private static final Pattern VALUE = Pattern.compile("[\\t -~]*");

    private static final Pattern OURS = Pattern.compile(
            "host|user-agent|content-(type|length|encoding)|webhook-.*|x-webhook-signature|x-opensocial-protocol-.*");

    private static final Pattern HOP_BY_HOP = Pattern.compile(
            "connection|keep-alive|proxy-.*|te|trailers?|transfer-encoding|upgrade|expect|http2-settings");

    /** Refuses what may not be sent. No message quotes a value, or a name that could be one. */
    public static CustomHeaders of(OutboundUrl target, Map<String, ? extends @Nullable Secret> given) {
        if (given.size() > MAX_COUNT) {
            throw ApiException.invalid("headers", "must hold at most " + MAX_COUNT + " headers");
        }
        Map<String, Secret> values = new LinkedHashMap<>();
        Set<String> seen = new HashSet<>();
        given.forEach((name, value) -> {
            checkName(name, seen);
            values.put(name, checkedValue(name, value));
        });
        int length = values.entrySet().stream()
                .mapToInt(header ->
                        header.getKey().length() + header.getValue().reveal().length())
                .sum();
        if (length > MAX_LENGTH) {
            throw ApiException.invalid("headers", "must have at most " + MAX_LENGTH + " characters in all");
        }
        return new CustomHeaders(originOf(target), values);
    }

    boolean areFor(OutboundUrl target) {
        return origin.equals(originOf(target));
    }

    void addTo(MultiMap headers) {
        values.forEach((name, value) -> headers.add(name, value.reveal()));
    }

    /** Replies are stored and shown, and some receivers repeat the request in theirs. */
    OutboundAnswer maskedIn(OutboundAnswer answer) {
        if (values.isEmpty()) {
            return answer;
        }
        List<String> words = longWords();
        MultiMap headers = MultiMap.caseInsensitiveMultiMap();
        answer.headers().forEach((name, value) -> headers.add(name, masked(value, words)));
        String body = masked(answer.body().toString(ISO_8859_1), words);
        return new OutboundAnswer(answer.status(), headers, Buffer.buffer(body.getBytes(ISO_8859_1)), answer.cut());
    }

    /** Each also as JSON and a URL would escape it. Longest first, since one may hold another. */
    private List<String> longWords() {
        return values.values().stream()
                .flatMap(value -> Stream.of("\\s+", "[\\s;,=\"]+")
                        .flatMap(gap -> Stream.of(value.reveal().split(gap))))
                .filter(word -> word.length() >= SHORTEST_MASKED)
                .flatMap(word -> Stream.of(word, word.replace("/", "\\/"), URLEncoder.encode(word, ISO_8859_1)))
                .distinct()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    private static String masked(String text, List<String> words) {
        return words.stream().reduce(text, (sofar, word) -> sofar.replace(word, "***"));
    }

    private static void checkName(String name, Set<String> seen) {
        if (!NAME.matcher(name).matches()) {
            throw ApiException.invalid(
                    "headers",
                    "must have names of 1 to 100 letters, digits or dashes, with no colon, space or line break");
        }
        String lowerCase = name.toLowerCase(Locale.ROOT);
        if (OURS.matcher(lowerCase).matches()) {
            throw ApiException.invalid("headers." + name, "is a header that Gatehouse sets");
        }
        if (HOP_BY_HOP.matcher(lowerCase).matches()) {
            throw ApiException.invalid("headers." + name, "is a hop-by-hop header, which belongs to the connection");
        }
        if (!seen.add(lowerCase)) {
            throw ApiException.invalid("headers." + name, "is given twice");
        }
    }

    private static Secret checkedValue(String name, @Nullable Secret value) {
        if (value == null || value.reveal().isBlank()) {
            throw ApiException.invalid("headers." + name, "must have a value");
        }
        if (!VALUE.matcher(value.reveal()).matches()) {
            throw ApiException.invalid("headers." + name, "must be printable ASCII, with no line break");
        }
        return new Secret(value.reveal().strip());
    }

    private static String originOf(OutboundUrl url) {
        return (url.secure() ? "https://" : "http://") + url.host() + ":" + url.port();
    }
}
