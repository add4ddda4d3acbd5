package io.gatehouse.gateway.account.xrpc;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.Nsid;
import io.gatehouse.common.settings.GivenSettings;
import io.gatehouse.common.settings.Preflight;
import io.gatehouse.gateway.account.identity.RemoteResponse;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The methods and collections that each service may use, from {@code GATEHOUSE_XRPC_<CLIENT>_METHODS} and
 * {@code _COLLECTIONS}. What is not listed is refused.
 */
public final class XrpcRules {
    private static final String PREFIX = "GATEHOUSE_XRPC_";

    private final Map<String, String> environment;

    XrpcRules(Map<String, String> environment) {
        this.environment = environment;
    }

    static XrpcRules of(GivenSettings settings) {
        return new XrpcRules(settings.under(PREFIX));
    }

    public static void addTo(Preflight preflight) {
        of(preflight.given()).problems().forEach(preflight::problem);
    }

    void require(String clientId, XrpcCall call) {
        String client = PREFIX + clientId.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_");
        requireListed(client + "_METHODS", call.method(), "method_not_listed");
        call.collections().forEach(name -> requireListed(client + "_COLLECTIONS", name, "collection_not_listed"));
    }

    /** By setting. */
    Map<String, String> problems() {
        Map<String, String> problems = new TreeMap<>();
        environment.keySet().stream().filter(name -> name.startsWith(PREFIX)).forEach(name -> {
            if (!name.matches(PREFIX + "[A-Z0-9_]+_(METHODS|COLLECTIONS)")) {
                problems.put(name, "must end in _METHODS or _COLLECTIONS, after the client's id in capitals");
            } else if (!listed(name).allMatch(Nsid::isValid)) {
                problems.put(name, "must list NSIDs, with commas between");
            }
        });
        return problems;
    }

    private void requireListed(String setting, String nsid, String code) {
        if (listed(setting).noneMatch(nsid::equals)) {
            throw ApiException.forbidden(code, RemoteResponse.quote(nsid) + " is not listed in " + setting + ".");
        }
    }

    private Stream<String> listed(String setting) {
        return Stream.of(environment.getOrDefault(setting, "").split(","))
                .map(String::strip)
                .filter(name -> !name.isEmpty());
    }
}
