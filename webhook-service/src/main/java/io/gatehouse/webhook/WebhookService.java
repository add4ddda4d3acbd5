package io.gatehouse.webhook;

import io.gatehouse.common.outbound.AddressRule;
import io.gatehouse.common.settings.Preflight;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.util.List;

@QuarkusMain
public final class WebhookService {

    private WebhookService() {}

    public static void main(String... args) {
        Preflight.ofService()
                .requireOrigins("gatehouse.token-urls")
                .requireKeyRing()
                .check("gatehouse.outbound.allowed-networks", value -> new AddressRule(List.of(value.split(",", -1))))
                .thenRun(args);
    }
}
