package io.gatehouse.gateway.account.sessions;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

public record SignedOut(
        @Schema(description = "Always true. A failure is an error answer.")
        boolean success) {
    public static final SignedOut DONE = new SignedOut(true);
}
