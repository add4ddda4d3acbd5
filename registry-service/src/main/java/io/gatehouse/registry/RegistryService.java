package io.gatehouse.registry;

import io.gatehouse.common.settings.Preflight;
import io.quarkus.runtime.annotations.QuarkusMain;

@QuarkusMain
public final class RegistryService {

    private RegistryService() {}

    public static void main(String... args) {
        Preflight.ofService()
                .requireSecret("gatehouse.registry-client-secret")
                .requireOrigins("gatehouse.token-urls")
                .requireOrigins("gatehouse.webhook-urls")
                .thenRun(args);
    }
}
