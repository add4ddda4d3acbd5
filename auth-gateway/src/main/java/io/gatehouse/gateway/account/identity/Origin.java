package io.gatehouse.gateway.account.identity;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.gatehouse.common.outbound.OutboundException;
import io.gatehouse.common.outbound.OutboundUrl;
import java.util.Optional;

/** A server's scheme, host and port, in the one spelling that can be compared as text. */
public record Origin(@JsonValue String value) implements Identifier {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Origin {}

    /** The origin of any HTTP URL that holds no credentials. */
    public static Optional<Origin> ofUrl(String url) {
        try {
            OutboundUrl target = OutboundUrl.parse(url);
            String port = target.port() == (target.secure() ? 443 : 80) ? "" : ":" + target.port();
            return Optional.of(new Origin((target.secure() ? "https://" : "http://") + target.host() + port));
        } catch (OutboundException malformed) {
            return Optional.empty();
        }
    }

    /** Takes only a URL with nothing after the port, but for a slash. */
    public static Optional<Origin> parse(String text) {
        return text.matches("[^/]+//[^/?#]+/?") ? ofUrl(text) : Optional.empty();
    }

    @Override
    public String toString() {
        return value;
    }
}
