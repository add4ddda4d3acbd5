package io.gatehouse.gateway.account.sessions;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.secrets.Secret;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The value of the {@code sid} cookie: a user's id and 32 random bytes. The id in front lets all of a user's sessions
 * share one Redis key.
 */
record Sid(UserId user, Secret value) {
    private static final Pattern SYNTAX = Pattern.compile("([0-9a-f-]{36})\\.[0-9a-f]{64}");

    static Sid random(UserId user) {
        return new Sid(user, new Secret(user + "." + Secret.randomHex(32)));
    }

    static Optional<Sid> parse(String cookie) {
        Matcher parts = SYNTAX.matcher(cookie);
        return parts.matches()
                ? UserId.parse(parts.group(1)).map(user -> new Sid(user, new Secret(cookie)))
                : Optional.empty();
    }

    /** All that is stored of it. */
    String hash() {
        return value.sha256();
    }

    /** Derived, and so bound to this session. Neither it nor the stored hash gives away the other. */
    Secret csrfToken() {
        return new Secret(new Secret("csrf:" + value.reveal()).sha256());
    }
}
