package io.gatehouse.webhook.maintenance;

import io.gatehouse.common.secrets.SealedColumn;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** What this service keeps under the key ring. */
class SealedColumns {

    private static final String PLACE = "'webhook:' || id";

    @Produces
    @Singleton
    static SealedColumn secrets() {
        return new SealedColumn("webhooks", "secret", PLACE);
    }

    @Produces
    @Singleton
    static SealedColumn previousSecrets() {
        return new SealedColumn("webhooks", "previous_secret", PLACE);
    }

    @Produces
    @Singleton
    static SealedColumn headers() {
        return new SealedColumn("webhooks", "headers", "'webhook-headers:' || id");
    }
}
