package io.gatehouse.gateway.keycheck;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gatehouse.common.async.BackgroundTask;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.keys.AuthFailure;
import io.gatehouse.common.keys.FailureType;
import io.gatehouse.common.keys.IgnoredField;
import io.gatehouse.common.keys.KeyActivity;
import io.gatehouse.common.keys.KeyRef;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * Gathers key uses, refusals and ignored fields, and tells token-service twice a second. A flood costs it no more than
 * a trickle.
 */
@Singleton
public class ActivityReporter {

    private static final int MOST_APPS = 500;
    private static final int MOST_FAILURES = 2_000;
    private static final int MOST_IGNORED = 2_000;
    private static final int MOST_KEYS = 10_000;

    private final TokenServiceClient tokens;
    private final BackgroundTask reporting;

    /** A key's last use is written at most this often. */
    private final Cache<UUID, Boolean> recentlyUsed = Caffeine.newBuilder()
            .maximumSize(200_000)
            .expireAfterWrite(Duration.ofSeconds(30))
            .executor(Runnable::run)
            .build();

    private List<UUID> usedKeys = new ArrayList<>();
    private Map<AppId, KeyActivity.AppFailures> refusals = new HashMap<>();
    private int failuresHeld;
    private Map<AppId, Map<String, IgnoredField>> ignored = new HashMap<>();
    private int ignoredHeld;

    ActivityReporter(TokenServiceClient tokens, Vertx vertx) {
        this.tokens = tokens;
        this.reporting = new BackgroundTask("Reporting key activity", vertx, Duration.ofMillis(500), this::report);
    }

    @PreDestroy
    void stop() {
        reporting.stop();
    }

    public void used(KeyRef key) {
        if (recentlyUsed.getIfPresent(key.keyId()) == null) {
            noteUse(key.keyId());
        }
    }

    public synchronized void refused(AuthFailure failure) {
        // Anyone can name made-up apps, and must not crowd out the refusals of real keys.
        int room = failure.details().keyId() == null ? MOST_APPS : 2 * MOST_APPS;
        if (refusals.size() >= room && !refusals.containsKey(failure.appId())) {
            return;
        }
        KeyActivity.AppFailures ofApp = refusals.computeIfAbsent(
                failure.appId(),
                app -> new KeyActivity.AppFailures(app, new EnumMap<>(FailureType.class), new ArrayList<>()));
        ofApp.counts().merge(failure.failureType(), 1L, Long::sum);
        ofApp.latest().add(failure);
        if (ofApp.latest().size() > (failuresHeld < MOST_FAILURES ? AuthFailure.KEPT : 1)) {
            ofApp.latest().remove(0);
        } else {
            failuresHeld++;
        }
    }

    public synchronized void ignored(AppId app, IgnoredField field) {
        if (ignoredHeld < MOST_IGNORED) {
            Map<String, IgnoredField> ofApp = ignored.computeIfAbsent(app, first -> new HashMap<>());
            if (ofApp.size() < IgnoredField.KEPT && ofApp.put(field.action() + " " + field.name(), field) == null) {
                ignoredHeld++;
            }
        }
    }

    private synchronized void noteUse(UUID key) {
        if (usedKeys.size() < MOST_KEYS) {
            usedKeys.add(key);
            recentlyUsed.put(key, true);
        }
    }

    private synchronized KeyActivity take() {
        KeyActivity activity = new KeyActivity(
                usedKeys,
                List.copyOf(refusals.values()),
                ignored.entrySet().stream()
                        .map(app -> new KeyActivity.AppIgnoredFields(
                                app.getKey(), List.copyOf(app.getValue().values())))
                        .toList());
        usedKeys = new ArrayList<>();
        refusals = new HashMap<>();
        failuresHeld = 0;
        ignored = new HashMap<>();
        ignoredHeld = 0;
        return activity;
    }

    private Uni<Void> report() {
        KeyActivity activity = take();
        return activity.hasNothing() ? Uni.createFrom().voidItem() : tokens.report(activity);
    }
}
