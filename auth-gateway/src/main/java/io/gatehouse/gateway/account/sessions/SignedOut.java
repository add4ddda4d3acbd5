package io.gatehouse.gateway.account.sessions;

public record SignedOut(boolean success) {
    public static final SignedOut DONE = new SignedOut(true);
}
