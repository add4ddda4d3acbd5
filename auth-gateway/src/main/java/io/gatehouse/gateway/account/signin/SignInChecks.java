package io.gatehouse.gateway.account.signin;

import io.gatehouse.common.settings.Preflight;
import io.gatehouse.gateway.account.atproto.ClientKeys;
import io.gatehouse.gateway.account.atproto.ClientSettings;
import io.gatehouse.gateway.account.atproto.OAuthClient;
import io.gatehouse.gateway.account.atproto.Scopes;
import io.gatehouse.gateway.account.identity.Did;
import io.gatehouse.gateway.account.identity.Dns;
import io.gatehouse.gateway.account.identity.Origin;
import io.quarkus.runtime.configuration.DurationConverter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What sign-in needs of the settings, checked before the gateway starts. */
public final class SignInChecks {
    private static final String PUBLIC_URL = "gatehouse.public-url";
    private static final String CLIENT_KEYS = "gatehouse.atproto.client-keys";

    private SignInChecks() {}

    public static void addTo(Preflight preflight) {
        boolean development = preflight
                .value("gatehouse.atproto.development")
                .filter("true"::equals)
                .isPresent();
        preflight
                .check("gatehouse.atproto.development", value -> requireOneOf(value, "true", "false"))
                .check("gatehouse.atproto.generic-scope", value -> requireOneOf(value, "fallback", "always", "never"))
                .check("gatehouse.atproto.scope", value -> Scopes.of(value, ClientSettings.GenericScope.NEVER))
                .check("gatehouse.atproto.plc-url", value -> requireOrigin(value, development))
                .check("gatehouse.atproto.dns-servers", value -> entries(value).forEach(Dns::serverAddress))
                .check("gatehouse.atproto.handle-https-port", value -> requireHandlePort(value, development))
                .check("gatehouse.atproto.timeout", SignInChecks::requireSecondsOrMore)
                .check("gatehouse.sessions.lifetime", SignInChecks::requireSecondsOrMore)
                .check("gatehouse.operator-dids", SignInChecks::requireDids)
                .check(CLIENT_KEYS, ClientKeys::parse);
        Stream.of("logo", "tos", "policy")
                .forEach(page -> preflight.check("gatehouse.atproto." + page + "-uri", SignInChecks::requireHttpsUrl));
        if (preflight.value(PUBLIC_URL).filter(OAuthClient::isLoopback).isEmpty()) {
            preflight
                    .check(PUBLIC_URL, value -> requireClientOrigin(value, development))
                    .require(CLIENT_KEYS);
        }
    }

    private static void requireClientOrigin(String url, boolean development) {
        require(url.startsWith("https://"), "must start with https://, or on a developer's machine http://127.0.0.1");
        require(development || !url.matches(".*:\\d+"), "must have no port, which the AT Protocol bans in a client id");
        require(url.equals(url.toLowerCase(Locale.ROOT)), "must be in lower case");
    }

    private static void requireOrigin(String url, boolean development) {
        require(
                Origin.parse(url).isPresent() && !url.endsWith("/") && (development || url.startsWith("https://")),
                "must be an HTTPS URL with no path or final slash");
    }

    private static void requireHttpsUrl(String url) {
        require(url.startsWith("https://") && Origin.ofUrl(url).isPresent(), "must be an HTTPS URL");
    }

    private static void requireHandlePort(String port, boolean development) {
        require(port.matches("[1-9]\\d{0,4}") && Integer.parseInt(port) <= 65_535, "must be a port");
        require(development || port.equals("443"), "must be 443, unless GATEHOUSE_ATPROTO_DEVELOPMENT is true");
    }

    private static void requireDids(String list) {
        require(entries(list).allMatch(did -> Did.parse(did).isPresent()), "must list DIDs, with commas between");
    }

    private static void requireSecondsOrMore(String duration) {
        boolean valid;
        try {
            valid = DurationConverter.parseDuration(duration).toSeconds() >= 1;
        } catch (IllegalArgumentException malformed) {
            valid = false;
        }
        require(valid, "must be a duration of a second or more, such as 10s or 7d");
    }

    private static void requireOneOf(String value, String... choices) {
        require(List.of(choices).contains(value), "must be one of: " + String.join(", ", choices));
    }

    private static Stream<String> entries(String list) {
        return Stream.of(list.split(",")).map(String::strip);
    }

    private static void require(boolean holds, String complaint) {
        if (!holds) {
            throw new IllegalArgumentException(complaint);
        }
    }
}
