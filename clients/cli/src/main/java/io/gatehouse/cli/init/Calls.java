package io.gatehouse.cli.init;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.cli.output.Terminal;
import io.gatehouse.cli.platform.ApiPath;
import io.gatehouse.cli.platform.Body;
import io.gatehouse.cli.platform.CommandFailure;
import io.gatehouse.cli.platform.Platform;

/** Calls that are safe to repeat. An outage is tried again; a refusal never is, since wrong passwords lock an account. */
record Calls(Platform platform) {
    private static final int ATTEMPTS = 3;

    /** The cure is for a refusal of the input. */
    JsonNode post(String path, Body body, String cure) {
        for (int attempt = 1; ; attempt++) {
            try {
                return platform.send("POST", ApiPath.of(path), body);
            } catch (CommandFailure failure) {
                if (failure.exitCode() != CommandFailure.UNAVAILABLE || attempt == ATTEMPTS) {
                    throw CommandFailure.refused(failure.getMessage() + "\n" + cureFor(failure, cure));
                }
                System.err.println(Terminal.plain(
                        "Attempt %d of %d failed: %s".formatted(attempt, ATTEMPTS, failure.getMessage())));
                pause(attempt);
            }
        }
    }

    private static String cureFor(CommandFailure failure, String ofInput) {
        return switch (failure.exitCode()) {
            case CommandFailure.NOT_ALLOWED -> "Set GATEHOUSE_OPERATOR_KEY to the platform's operator key.";
            case CommandFailure.NOT_FOUND -> "The platform has no social-service behind its gateway. Enable it first.";
            case CommandFailure.UNAVAILABLE -> "Run this again once it is back. What is already done will be skipped.";
            default -> ofInput;
        };
    }

    private static void pause(int attempt) {
        try {
            Thread.sleep(500L * attempt);
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
            throw CommandFailure.refused("Stopped.");
        }
    }
}
