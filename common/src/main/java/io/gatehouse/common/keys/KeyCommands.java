package io.gatehouse.common.keys;

import io.gatehouse.common.apps.AppSnapshot;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.secrets.Secret;
import java.util.UUID;

/** What the registry asks of token-service. */
public final class KeyCommands {

    private KeyCommands() {}

    /** The first key of the app's key epoch. */
    public record Issue(AppSnapshot app, Cause cause) {}

    /** A rotation with no grace. */
    public record Rotate(UUID keyId, boolean compromised, Cause cause) {}

    public record Issued(Secret apiKey) {}
}
