package io.gatehouse.social;

import io.gatehouse.common.settings.Preflight;
import io.quarkus.runtime.annotations.QuarkusMain;

@QuarkusMain
public final class SocialService {
    private SocialService() {}

    public static void main(String... args) {
        Preflight.ofService()
                .requireKeyRing()
                .requireSecret("gatehouse.social-client-secret")
                .requireOrigins("gatehouse.token-urls")
                .requireOrigins("gatehouse.internal-urls")
                .thenRun(args);
    }
}
