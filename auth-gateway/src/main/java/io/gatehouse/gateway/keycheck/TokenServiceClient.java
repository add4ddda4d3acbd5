package io.gatehouse.gateway.keycheck;

import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.async.AsyncCache;
import io.gatehouse.common.calls.ServiceClient;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.Decision;
import io.gatehouse.common.keys.KeyActivity;
import io.gatehouse.common.keys.KeyRef;
import io.gatehouse.common.keys.Renewal;
import io.gatehouse.common.keys.RequestReport;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The gateway's questions to token-service. */
@Singleton
public class TokenServiceClient {

    private final ServiceClient client;
    private final Batches<String, Optional<KeyRef>> lookups;
    private final AsyncCache<AppId, Optional<AppStatus>> statuses =
            new AsyncCache<>(10_000, status -> Duration.ofSeconds(status.isPresent() ? 1 : 0));

    TokenServiceClient(ServiceClient.Factory clients, Vertx vertx) {
        this.lookups = new Batches<>(vertx, Renewal.MOST_KEYS, this::identifyAll);
        this.client = clients.to("token");
    }

    /** Empty if there is no such app. Up to a second old, so it may only word a refusal. */
    public Uni<Optional<AppStatus>> statusOf(AppId app) {
        return statuses.get(app, () -> unlessAbsent(client.get("/internal/apps/" + app + "/status", AppStatus.class)));
    }

    public Uni<Void> report(KeyActivity activity) {
        return client.tell(HttpMethod.POST, "/internal/activity", activity);
    }

    Uni<Void> report(RequestReport report) {
        return client.tell(HttpMethod.POST, "/internal/request-reports", report);
    }

    Uni<Optional<KeyRef>> identify(String sha256) {
        return lookups.ask(sha256);
    }

    Uni<Decision> decideAndCache(KeyRef key) {
        return client.post("/internal/decisions?fill=true", key, Decision.class);
    }

    Uni<Void> renew(Renewal renewal) {
        return client.tell(HttpMethod.POST, "/internal/renewals", renewal);
    }

    Uni<Decision> decide(KeyRef key) {
        return client.post("/internal/decisions", key, Decision.class);
    }

    private Uni<List<Optional<KeyRef>>> identifyAll(List<String> hashes) {
        return unlessAbsent(client.post("/internal/key-lookups/batch", new KeyRef.Lookups(hashes), KeyRef.Found.class))
                .chain(answer -> answer.isEmpty()
                        ? identifyEach(hashes)
                        : Uni.createFrom()
                                .item(hashes.stream()
                                        .map(hash -> Optional.ofNullable(
                                                answer.get().keys().get(hash)))
                                        .toList()));
    }

    /** An earlier release of token-service takes one at a time. */
    private Uni<List<Optional<KeyRef>>> identifyEach(List<String> hashes) {
        return Uni.join()
                .all(hashes.stream()
                        .map(hash -> unlessAbsent(
                                client.post("/internal/key-lookups", new KeyRef.Lookup(hash), KeyRef.class)))
                        .toList())
                .andFailFast();
    }

    private static <T> Uni<Optional<T>> unlessAbsent(Uni<T> call) {
        return call.map(Optional::of)
                .onFailure(failure -> failure instanceof ApiException refusal && refusal.status() == 404)
                .recoverWithItem(Optional.empty());
    }
}
