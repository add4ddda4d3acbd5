package io.gatehouse.gateway.account.identity;

/** What a user can name to sign in: their account, or the server that holds it. */
public sealed interface Identifier permits Handle, Did, Origin {
    String value();
}
