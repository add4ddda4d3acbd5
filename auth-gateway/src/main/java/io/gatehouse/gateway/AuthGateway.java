package io.gatehouse.gateway;

import io.gatehouse.common.outbound.OutboundChecks;
import io.gatehouse.common.settings.Preflight;
import io.gatehouse.gateway.account.signin.SignInChecks;
import io.gatehouse.gateway.account.xrpc.XrpcRules;
import io.quarkus.runtime.annotations.QuarkusMain;

@QuarkusMain
public final class AuthGateway {

    private AuthGateway() {}

    public static void main(String... args) {
        Preflight preflight = Preflight.ofService()
                .require("gatehouse.redis.url")
                .requireKeyRing()
                .requireSecret("gatehouse.operator-key")
                .requireSecret("gatehouse.gateway-client-secret")
                .requireOrigins("gatehouse.token-urls")
                .requireOrigins("gatehouse.registry-urls")
                .requireOrigins("gatehouse.webhook-urls");
        SignInChecks.addTo(preflight);
        XrpcRules.addTo(preflight);
        OutboundChecks.addTo(preflight);
        preflight.thenRun(args);
    }
}
