package io.gatehouse.social;

import io.gatehouse.common.outbound.OutboundChecks;
import io.gatehouse.common.settings.Preflight;
import io.quarkus.runtime.annotations.QuarkusMain;

@QuarkusMain
public final class SocialService {
    private SocialService() {}

    public static void main(String... args) {
        Preflight preflight = Preflight.ofService()
                .requireKeyRing()
                .requireSecret("gatehouse.social-client-secret")
                .requireOrigins("gatehouse.token-urls")
                .requireOrigins("gatehouse.internal-urls");
        OutboundChecks.addTo(preflight).thenRun(args);
    }
}
