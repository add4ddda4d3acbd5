package io.gatehouse.common.errors;

import io.vertx.core.http.HttpServerRequest;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** The id that ties an error to its log lines: the one in the W3C {@code traceparent}, which the gateway passes on. */
public final class TraceIds {

    public static final String HEADER = "traceparent";

    private static final Pattern TRACEPARENT = Pattern.compile("00-[0-9a-f]{32}-[0-9a-f]{16}-[0-9a-f]{2}");

    private TraceIds() {}

    public static String of(HttpServerRequest request) {
        return traceparent(request).substring(3, 35);
    }

    /** The request's {@code traceparent}; it is given one if it came without. */
    public static String traceparent(HttpServerRequest request) {
        String given = request.getHeader(HEADER);
        if (given != null && TRACEPARENT.matcher(given).matches()) {
            return given;
        }
        String fresh = "00-" + randomHex() + randomHex() + "-" + randomHex() + "-00";
        request.headers().set(HEADER, fresh);
        return fresh;
    }

    private static String randomHex() {
        return HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    }
}
