package io.gatehouse.gateway.account.identity;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** A domain name that stands for an account, in lower case: https://atproto.com/specs/handle */
public record Handle(String value) implements Identifier {
    /** Shown for an account that has no handle confirmed both ways. */
    public static final Handle INVALID = new Handle("handle.invalid");

    private static final int MAX_LENGTH = 253;
    private static final Pattern SYNTAX =
            Pattern.compile("((?!-)[a-zA-Z0-9-]{1,63}(?<!-)\\.)+[a-zA-Z][a-zA-Z0-9-]{0,62}(?<!-)");
    private static final Set<String> RESERVED_TOP_LEVELS =
            Set.of("alt", "arpa", "example", "internal", "invalid", "local", "localhost", "onion");

    public static Optional<Handle> parse(String text) {
        return text.length() <= MAX_LENGTH && SYNTAX.matcher(text).matches()
                ? Optional.of(new Handle(text.toLowerCase(Locale.ROOT)))
                : Optional.empty();
    }

    /** Whether the name is well formed and yet must never be looked up. */
    boolean isReserved(boolean development) {
        return RESERVED_TOP_LEVELS.contains(topLevel()) || (topLevel().equals("test") && !development);
    }

    String topLevel() {
        return value.substring(value.lastIndexOf('.') + 1);
    }

    @Override
    public String toString() {
        return value;
    }
}
