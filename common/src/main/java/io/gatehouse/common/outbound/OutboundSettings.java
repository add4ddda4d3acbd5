package io.gatehouse.common.outbound;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.List;
import java.util.Optional;

/** Where requests to addresses that strangers gave us may go. The defaults allow only HTTPS to the public internet. */
@ConfigMapping(prefix = "gatehouse.outbound")
public interface OutboundSettings {

    /** Addresses and CIDR blocks that may be reached although they are not public. */
    Optional<List<String>> allowedNetworks();

    @WithDefault("false")
    boolean allowHttp();

    /** A file of PEM certificates, trusted beside the JDK's. */
    Optional<String> caFile();

    /** An HTTP proxy that all these requests go through. */
    Optional<String> proxy();

    /** If so, the proxy is given names that we have not resolved, and must check their addresses itself. */
    @WithDefault("false")
    boolean proxyResolvesNames();
}
