package io.gatehouse.common.outbound;

import io.gatehouse.common.connections.ConnectionPool;
import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.outbound.OutboundException.Kind;
import io.netty.handler.codec.TooLongFrameException;
import io.netty.handler.proxy.ProxyConnectException;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandshakeTimeoutException;
import io.vertx.core.http.HttpClosedException;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Puts a failed request in words that tell the server's owner what to mend. */
final class Faults {

    private static final Pattern PROXY_STATUS = Pattern.compile("status: (\\d{3})");

    private Faults() {}

    static OutboundException whileConnecting(Throwable failure, boolean proxied) {
        if (ConnectionPool.isTls(failure)) {
            return ofTls(failure);
        }
        return new OutboundException(Kind.CONNECT, proxied ? proxyFault(failure) : "No connection could be made.");
    }

    /** Under TLS 1.3, a server's demand for a client certificate shows only here. */
    static OutboundException whileWaiting(Throwable failure) {
        if (ConnectionPool.isTls(failure)) {
            return ofTls(failure);
        }
        if (isClose(failure)) {
            return new OutboundException(Kind.CLOSED, "The connection closed before an answer came.");
        }
        return new OutboundException(
                Kind.PROTOCOL,
                has(failure, TooLongFrameException.class)
                        ? "The answer's headers pass the limit of " + ConnectionPool.LARGEST_HEADERS + " bytes."
                        : "The answer was not valid HTTP.");
    }

    static boolean isClose(Throwable failure) {
        return failure instanceof HttpClosedException || failure instanceof IOException;
    }

    private static String proxyFault(Throwable failure) {
        if (!has(failure, ProxyConnectException.class)) {
            return "The platform's egress proxy could not be reached. Tell the operator.";
        }
        Matcher status = PROXY_STATUS.matcher(String.valueOf(failure.getMessage()));
        return "The platform's egress proxy made no connection to the host"
                + (status.find() ? ": it answered " + status.group(1) : "") + ".";
    }

    private static OutboundException ofTls(Throwable failure) {
        String fault = Failures.causes(failure)
                .filter(CertificateCheck.Refusal.class::isInstance)
                .map(refusal -> String.valueOf(refusal.getMessage()))
                .findFirst()
                .orElseGet(() -> handshakeFault(failure));
        return new OutboundException(Kind.TLS, "TLS failed. " + fault);
    }

    private static String handshakeFault(Throwable failure) {
        if (has(failure, NotSslRecordException.class)) {
            return "The server does not speak TLS on this port.";
        }
        if (has(failure, SslHandshakeTimeoutException.class)) {
            return "The server did not finish the handshake in time.";
        }
        // The JDK names the server's alert (RFC 8446, section 6) only in its message.
        String said = Failures.causes(failure).map(Throwable::toString).collect(Collectors.joining(" "));
        if (said.contains("certificate_required") || said.contains("bad_certificate")) {
            return "The server demands a client certificate, and this platform sends none.";
        }
        if (said.contains("protocol_version") || said.contains("protocol version")) {
            return "The server offers neither TLS 1.2 nor TLS 1.3.";
        }
        if (said.contains("unrecognized_name")) {
            return "The server has no certificate for this name.";
        }
        if (said.contains("handshake_failure") || said.contains("insufficient_security")) {
            return "The server shares no cipher suite with this platform, or demands a client certificate.";
        }
        return "The server broke off the handshake.";
    }

    private static boolean has(Throwable failure, Class<? extends Throwable> kind) {
        return Failures.causes(failure).anyMatch(kind::isInstance);
    }
}
