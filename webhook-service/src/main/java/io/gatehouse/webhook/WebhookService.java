package io.gatehouse.webhook;

import io.gatehouse.common.outbound.OutboundChecks;
import io.gatehouse.common.settings.Preflight;
import io.gatehouse.webhook.alerts.Smtp;
import io.quarkus.runtime.annotations.QuarkusMain;

@QuarkusMain
public final class WebhookService {

    private WebhookService() {}

    public static void main(String... args) {
        Preflight preflight =
                Preflight.ofService().requireOrigins("gatehouse.token-urls").requireKeyRing();
        OutboundChecks.addTo(Smtp.addChecksTo(preflight)).thenRun(args);
    }
}
