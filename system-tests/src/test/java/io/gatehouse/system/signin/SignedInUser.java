package io.gatehouse.system.signin;

import io.restassured.specification.RequestSpecification;
import java.util.Map;

/** A user who has signed in to the shared stack, through the whole flow at its PDS. */
public final class SignedInUser {
    private final Browser browser;
    private final PdsAccount account;
    private final String id;

    /** By DID, since only the handles of the stack's own PDS resolve. */
    public static SignedInUser of(PdsAccount account) {
        return new SignedInUser(account, account.did());
    }

    private SignedInUser(PdsAccount account) {
        this(account, account.handle());
    }

    private SignedInUser(PdsAccount account, String typed) {
        this.browser = new Browser().signIn(typed, account);
        this.account = account;
        this.id = browser.me().path("id");
    }

    public static SignedInUser alice() {
        return new SignedInUser(PdsAccount.named("alice"));
    }

    public static SignedInUser bob() {
        return new SignedInUser(PdsAccount.named("bob"));
    }

    /** With a new account, and so with no apps or grants from other tests. */
    public static SignedInUser newcomer() {
        return new SignedInUser(PdsAccount.create());
    }

    /** The same user in a new session. */
    public SignedInUser again() {
        return new SignedInUser(account);
    }

    /** A JSON request to the first gateway, with the session's cookies and its CSRF token. */
    public RequestSpecification request() {
        return browser.request();
    }

    /** The user's UUID. */
    public String id() {
        return id;
    }

    public PdsAccount account() {
        return account;
    }

    public String did() {
        return account.did();
    }

    public String handle() {
        return account.handle();
    }

    /** The {@code sid} and {@code csrf-token} cookies by name, for a real browser. */
    public Map<String, String> cookies() {
        return Map.copyOf(browser.cookies());
    }

    Browser browser() {
        return browser;
    }
}
