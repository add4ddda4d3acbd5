package io.gatehouse.token;

import io.gatehouse.common.settings.Preflight;
import io.quarkus.runtime.annotations.QuarkusMain;

@QuarkusMain
public final class TokenService {

    private TokenService() {}

    public static void main(String... args) {
        Preflight.ofService()
                .require("gatehouse.redis.url")
                .requireKeyRing()
                .requireSecret("gatehouse.gateway-client-secret")
                .requireSecret("gatehouse.registry-client-secret")
                .thenRun(args);
    }
}
