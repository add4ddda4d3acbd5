package io.gatehouse.gateway.leaks;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.outbound.OutboundAnswer;
import io.gatehouse.common.outbound.OutboundException;
import io.gatehouse.common.outbound.OutboundHttp;
import io.gatehouse.common.outbound.OutboundRequest;
import io.gatehouse.common.outbound.OutboundUrl;
import io.quarkus.logging.Log;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Uni;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import jakarta.inject.Singleton;
import java.security.PublicKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/** The keys that sign GitHub's reports. They are fetched when first needed, and serve for as long as GitHub is away. */
@Startup
@Singleton
class GitHubKeys {

    /** After this a key that GitHub has withdrawn is no longer believed. */
    private static final Duration REFRESH_AFTER = Duration.ofHours(1);

    private static final Duration DEADLINE = Duration.ofSeconds(5);
    private static final int MOST_BYTES = 256 * 1024;

    private final OutboundHttp http;
    private final Codec codec;
    private final Clock clock;
    private final LeakSettings settings;

    /** Whether the latest fetch worked. A failure is kept too, or an outage would lift the bound on fetches. */
    private final AsyncCache<String, Boolean> fetches;

    private volatile Fetched latest = new Fetched(Map.of(), Instant.EPOCH);

    private record Fetched(Map<String, PublicKey> keys, Instant at) {}

    GitHubKeys(OutboundHttp http, Codec codec, Clock clock, LeakSettings settings) {
        settings.githubKeysUrl().ifPresent(GitHubKeys::requireValid);
        this.http = http;
        this.codec = codec;
        this.clock = clock;
        this.settings = settings;
        this.fetches = new AsyncCache<>(1, worked -> settings.githubKeysRefetch());
    }

    void requireConfigured() {
        if (settings.githubKeysUrl().isEmpty()) {
            throw ApiException.notFound("github_not_configured", "This platform takes no reports from GitHub.");
        }
    }

    /** Empty if GitHub does not list it. Fails if that cannot be known. */
    Uni<Optional<PublicKey>> find(String keyId) {
        Fetched held = latest;
        PublicKey known = held.keys().get(keyId);
        if (known != null && held.at().plus(REFRESH_AFTER).isAfter(clock.instant())) {
            return Uni.createFrom().item(Optional.of(known));
        }
        return fetches.get("", this::fetch).map(worked -> {
            Optional<PublicKey> key = Optional.ofNullable(latest.keys().get(keyId));
            if (key.isEmpty() && !worked) {
                throw ApiException.unavailable(
                        "unavailable",
                        "GitHub's public keys could not be fetched. Try again shortly.",
                        settings.githubKeysRefetch());
            }
            return key;
        });
    }

    private Uni<Boolean> fetch() {
        // GitHub's API refuses a request that names no user agent.
        MultiMap headers = MultiMap.caseInsensitiveMultiMap()
                .add(HttpHeaders.ACCEPT, "application/json")
                .add(HttpHeaders.USER_AGENT, "Gatehouse");
        return http.send(OutboundRequest.get(settings.githubKeysUrl().orElseThrow(), headers, DEADLINE, MOST_BYTES))
                .invoke(answer -> latest = new Fetched(keysIn(answer), clock.instant()))
                .replaceWith(true)
                .onFailure()
                .invoke(failure -> Log.warnf("GitHub's public keys could not be fetched: %s", failure.getMessage()))
                .onFailure()
                .recoverWithItem(false);
    }

    private Map<String, PublicKey> keysIn(OutboundAnswer answer) {
        if (answer.status() != 200) {
            throw new IllegalStateException("The answer has the status " + answer.status() + ".");
        }
        if (answer.cut()) {
            throw new IllegalStateException("The answer is too long, or broke off.");
        }
        return GitHubKeyList.keysIn(codec.read(answer.body().getBytes(), JsonNode.class));
    }

    private static void requireValid(String url) {
        try {
            OutboundUrl.parse(url);
        } catch (OutboundException invalid) {
            throw new IllegalArgumentException(
                    "GATEHOUSE_LEAKS_GITHUB_KEYS_URL is not valid. " + invalid.sentence(), invalid);
        }
    }
}
