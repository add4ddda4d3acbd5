package io.gatehouse.common.outbound;

import io.gatehouse.common.settings.Preflight;
import java.util.List;

/** What must hold of the {@link OutboundSettings} before a service starts. */
public final class OutboundChecks {

    private OutboundChecks() {}

    public static Preflight addTo(Preflight preflight) {
        boolean proxyResolves = preflight
                .value("gatehouse.outbound.proxy-resolves-names")
                .filter(value -> !value.equalsIgnoreCase("false"))
                .isPresent();
        if (proxyResolves && preflight.value("gatehouse.outbound.proxy").isEmpty()) {
            preflight.problem("gatehouse.outbound.proxy-resolves-names", "needs GATEHOUSE_OUTBOUND_PROXY");
        }
        return preflight
                .check("gatehouse.outbound.allowed-networks", value -> new AddressRule(List.of(value.split(",", -1))))
                .check("gatehouse.outbound.ca-file", CertificateCheck::read)
                .check("gatehouse.outbound.proxy", EgressProxy::parse);
    }
}
