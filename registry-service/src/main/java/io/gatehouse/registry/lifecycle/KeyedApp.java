package io.gatehouse.registry.lifecycle;

import io.gatehouse.common.secrets.Secret;
import io.gatehouse.registry.apps.App;

/** An app, with a key that is shown this once. */
public record KeyedApp(App app, Secret apiKey) {}
