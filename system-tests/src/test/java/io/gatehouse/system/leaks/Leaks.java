package io.gatehouse.system.leaks;

import io.gatehouse.system.support.Api;
import io.restassured.response.Response;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/** The steps that tests of leak reports have in common. */
public final class Leaks {
    static final String ROUTE = "/api/v1/leaks";
    static final String GITHUB_ROUTE = ROUTE + "/github";

    private Leaks() {}

    public static Response report(String key) {
        return Api.anonymous().body(Map.of("key", key)).post(ROUTE);
    }

    public static String unknownKey() {
        byte[] bytes = new byte[32];
        ThreadLocalRandom.current().nextBytes(bytes);
        return "osc_" + HexFormat.of().formatHex(bytes);
    }
}
