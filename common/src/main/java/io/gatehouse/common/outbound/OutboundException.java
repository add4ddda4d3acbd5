package io.gatehouse.common.outbound;

import static java.util.Objects.requireNonNull;

/** A request that got no status line. The message names the cause, and holds nothing that the other side sent. */
public final class OutboundException extends RuntimeException {

    public enum Kind {
        /** Not a URL that we can call, or plain HTTP where that is not allowed. */
        INVALID_URL,
        FORBIDDEN_ADDRESS,
        DNS,
        CONNECT,
        TLS,
        TIMEOUT,
        /** The connection broke before the status line. */
        CLOSED,
        /** What came back was not HTTP. */
        PROTOCOL
    }

    private final Kind kind;

    public OutboundException(Kind kind, String sentence) {
        // The other side's failure is an expected result, so it does not pay for a stack trace.
        super(sentence, null, false, false);
        this.kind = kind;
    }

    public Kind kind() {
        return kind;
    }

    public String sentence() {
        return requireNonNull(getMessage());
    }
}
