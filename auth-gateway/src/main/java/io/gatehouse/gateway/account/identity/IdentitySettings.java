package io.gatehouse.gateway.account.identity;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** How accounts and their servers are found. The defaults are those of the public network. */
@ConfigMapping(prefix = "gatehouse.atproto")
public interface IdentitySettings {
    /** Allows what the specifications keep for development: plain HTTP, {@code .test} and {@code localhost}. */
    @WithDefault("false")
    boolean development();

    @WithDefault("https://plc.directory")
    String plcUrl();

    /** Name servers as {@code address} or {@code address:port}, in place of the system's. */
    Optional<List<String>> dnsServers();

    /** Where a handle's host is asked for its DID. Any other port than 443 is for development. */
    @WithDefault("443")
    int handleHttpsPort();

    /** The deadline of one call to another server, its answer's body included. */
    @WithDefault("10s")
    Duration timeout();
}
