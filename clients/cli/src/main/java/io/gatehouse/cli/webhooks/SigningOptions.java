package io.gatehouse.cli.webhooks;

import io.gatehouse.cli.platform.Body;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a new webhook signs, or one that is rotated. */
final class SigningOptions {
    @Option(names = "--signing", paramLabel = "KIND", description = "hmac, or ed25519 for a public key.")
    @Nullable
    String signing;

    @Option(names = "--secret-env", paramLabel = "VAR", description = "The variable that holds your own whsec_ secret.")
    @Nullable
    String secretVariable;

    Body addTo(Body body) {
        return body.with("signing", signing)
                .with("secret", secretVariable == null ? null : Variables.namedBy("--secret-env", secretVariable));
    }
}
