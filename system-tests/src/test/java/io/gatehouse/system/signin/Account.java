package io.gatehouse.system.signin;

/** Someone who can approve a sign-in at their authorization server. */
interface Account {
    String did();

    /** Returns the URL of the callback. */
    String approve(String authorizationUrl);
}
