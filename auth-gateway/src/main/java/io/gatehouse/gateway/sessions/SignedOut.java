package io.gatehouse.gateway.sessions;

public record SignedOut(boolean success) {
    public static final SignedOut DONE = new SignedOut(true);
}
