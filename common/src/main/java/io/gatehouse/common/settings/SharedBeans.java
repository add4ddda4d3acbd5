package io.gatehouse.common.settings;

import io.gatehouse.common.secrets.KeyRing;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.ZoneOffset;
import org.eclipse.microprofile.config.Config;

class SharedBeans {

    /** In milliseconds, so that a time reads the same after a trip through PostgreSQL or JavaScript. */
    @Produces
    @Singleton
    Clock clock() {
        return Clock.tickMillis(ZoneOffset.UTC);
    }

    /** Looked up when first needed, since not every service has a ring. */
    @Produces
    @Singleton
    KeyRing keyRing(Config config) {
        return KeyRing.parse(config.getValue("gatehouse.encryption-keys", String.class));
    }
}
