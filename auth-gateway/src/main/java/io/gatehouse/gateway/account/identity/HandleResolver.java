package io.gatehouse.gateway.account.identity;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Finds the DID that a handle points to: in DNS, which has the last word, or else over HTTPS. */
@Singleton
class HandleResolver {
    private static final String TXT_PREFIX = "did=";
    private static final int MAX_REDIRECTS = 3;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

    private final Dns dns;
    private final RemoteServers servers;
    private final IdentitySettings settings;

    HandleResolver(Dns dns, RemoteServers servers, IdentitySettings settings) {
        this.dns = dns;
        this.servers = servers;
        this.settings = settings;
    }

    /** Fails with 400 if the handle points nowhere, and with 503 if that cannot be told now. */
    Uni<Did> resolve(Handle handle) {
        if (handle.isReserved(settings.development())) {
            throw ApiException.badRequest(
                    "handle_not_found", "No handle can end in ." + handle.topLevel() + ", which is reserved.");
        }
        return dns.textsOf("_atproto." + handle).onItemOrFailure().transformToUni((texts, dnsFailure) -> {
            if (dnsFailure != null) {
                return overHttps(handle).onFailure().transform(alsoFailed -> ApiException.unavailable("DNS"));
            }
            return didIn(texts, handle).map(Uni.createFrom()::item).orElseGet(() -> overHttps(handle));
        });
    }

    static Optional<Did> didIn(List<String> texts, Handle handle) {
        List<Did> dids = texts.stream()
                .filter(text -> text.startsWith(TXT_PREFIX))
                .flatMap(text -> Did.parse(text.substring(TXT_PREFIX.length())).stream())
                .distinct()
                .toList();
        if (dids.size() > 1) {
            throw ApiException.badRequest(
                    "handle_ambiguous", "The DNS records of " + handle + " name more than one DID.");
        }
        return dids.stream().findFirst();
    }

    private Uni<Did> overHttps(Handle handle) {
        String url = "https://%s:%d/.well-known/atproto-did".formatted(handle, settings.handleHttpsPort());
        return follow(url, MAX_REDIRECTS)
                .onFailure(HandleResolver::isLasting)
                .transform(failure -> notFound(handle, requireNonNullElse(failure.getMessage(), "")))
                .map(RemoteResponse::requireAvailable)
                .map(reply -> Did.parse(
                                reply.body().toString().replace("\uFEFF", "").strip())
                        .filter(did -> reply.status() / 100 == 2)
                        .orElseThrow(() -> notFound(handle, "Its web server names none either.")));
    }

    private Uni<RemoteResponse> follow(String url, int redirectsLeft) {
        return servers.get(url).chain(reply -> {
            Optional<String> next = redirectsLeft > 0 ? redirectIn(reply, url) : Optional.empty();
            return next.map(location -> follow(location, redirectsLeft - 1))
                    .orElseGet(() -> Uni.createFrom().item(reply));
        });
    }

    /** Only to TLS on the usual port, which the specification demands of every request for a handle. */
    private Optional<String> redirectIn(RemoteResponse reply, String url) {
        if (!REDIRECTS.contains(reply.status()) || reply.header("Location").isEmpty()) {
            return Optional.empty();
        }
        try {
            return Optional.of(URI.create(url).resolve(reply.header("Location")))
                    .filter(next -> "https".equalsIgnoreCase(next.getScheme()))
                    .filter(next -> (next.getPort() < 0 ? 443 : next.getPort()) == settings.handleHttpsPort())
                    .map(URI::toString);
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    /** A mistyped handle has no web server, or one with no certificate for it. Only slowness suggests an outage. */
    private static boolean isLasting(Throwable failure) {
        return failure instanceof ApiException refusal && !refusal.code().equals("server_too_slow");
    }

    private static ApiException notFound(Handle handle, String why) {
        return ApiException.badRequest(
                "handle_not_found", "The handle " + handle + " was not found. DNS names no account for it. " + why);
    }
}
