package io.gatehouse.webhook.subscriptions;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.audit.AuditLog;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.Ids;
import io.gatehouse.common.outbound.OutboundException;
import io.gatehouse.common.outbound.OutboundUrl;
import io.gatehouse.common.secrets.KeyRing;
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.settings.Limits;
import io.gatehouse.webhook.apps.AppCopy;
import io.gatehouse.webhook.delivery.Format;
import io.gatehouse.webhook.delivery.SigningSecrets;
import io.gatehouse.webhook.maintenance.BulkJobs;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Makes, reads and changes webhooks. Each change commits with its audit entry. */
@Singleton
public class Subscriptions {

    private final WebhookRows rows;
    private final WebhookRules rules;
    private final AuditLog audit;
    private final BulkJobs bulkJobs;
    private final KeyRing keyRing;
    private final Limits limits;
    private final Codec codec;
    private final Clock clock;
    private final KeyBounds bounds;

    /** A URL can hold a token, so the audit log gets only its host. */
    private record Details(
            UUID webhookId,
            String host,
            @Nullable List<String> fields,
            @Nullable Long graceSeconds) {}

    Subscriptions(
            WebhookRows rows,
            WebhookRules rules,
            AuditLog audit,
            BulkJobs bulkJobs,
            KeyRing keyRing,
            Limits limits,
            Codec codec,
            Clock clock,
            KeyBounds bounds) {
        this.rows = rows;
        this.rules = rules;
        this.audit = audit;
        this.bulkJobs = bulkJobs;
        this.keyRing = keyRing;
        this.limits = limits;
        this.codec = codec;
        this.clock = clock;
        this.bounds = bounds;
    }

    public Uni<Subscription.Created> create(
            Caller caller, AppCopy app, WebhookFields fields, Format format, @Nullable String annotations) {
        app.requireNotRevoked();
        Secret secret = SigningSecrets.generate();
        WebhookRow row = new WebhookRow();
        row.id = Ids.next();
        row.appId = app.id().value();
        row.format = format;
        row.annotations = annotations;
        row.active = true;
        row.secret = keyRing.seal(secret, SigningSecrets.placeOf(row.id));
        row.createdAt = clock.instant();
        row.apply(fields, row.createdAt);
        row.holdTo(caller);
        row.noteChangeBy(caller);
        return rules.checkNew(fields, format)
                .chain(() -> Panache.withTransaction(() -> rows.lockAndCount(app.id())
                        .invoke(this::requireRoom)
                        .call(() -> requireUncompromised(caller))
                        .chain(() -> rows.persist(row))
                        .call(() -> audit(Cause.of(caller), "webhook.created", row, null, null))))
                .map(stored -> new Subscription.Created(stored.toSubscription(), secret));
    }

    /** Newest first. An app has few enough to read them all. */
    public Uni<List<Subscription>> of(AppId app) {
        return Panache.withSession(() -> rows.newestFirst(app))
                .map(found -> found.stream().map(WebhookRow::toSubscription).toList());
    }

    Uni<Page<Subscription>> page(AppId app, PageRequest request) {
        return Panache.withSession(() -> rows.page(app, request))
                .map(found -> request.of(
                        found.stream().map(WebhookRow::toSubscription).toList(), Subscription::id));
    }

    Uni<Subscription> find(UUID id) {
        return Panache.withSession(() -> rows.findById(id))
                .onItem()
                .ifNull()
                .failWith(Subscription::notFound)
                .map(WebhookRow::toSubscription);
    }

    Uni<Subscription> update(Caller caller, Ownership.Owned owned, WebhookPatch patch) {
        return rules.checkChange(patch, owned.webhook().format())
                .chain(() -> Panache.withTransaction(() -> lockToChange(caller, owned.webhook())
                        .invoke(row -> apply(patch, row, caller, owned.app()))
                        .call(row -> audit(Cause.of(caller), "webhook.updated", row, patch.given(), null))))
                .map(WebhookRow::toSubscription);
    }

    Uni<Void> delete(Cause cause, Subscription webhook) {
        return Panache.withTransaction(() -> rows.lock(webhook.id())
                .call(row -> rows.remove(row.id))
                .call(row -> audit(cause, "webhook.deleted", row, null, null))
                .chain(() -> bulkJobs.discard(webhook.queue())));
    }

    /** The secret that is replaced goes on signing until the grace ends. Any before it stops at once. */
    Uni<Secret> rotateSecret(Caller caller, Subscription webhook, Duration grace) {
        Secret secret = SigningSecrets.generate();
        return Panache.withTransaction(() -> lockToChange(caller, webhook)
                        .invoke(row -> {
                            row.updatedAt = clock.instant();
                            row.previousSecret = grace.isZero() ? null : row.secret;
                            row.previousSecretUntil = grace.isZero() ? null : row.updatedAt.plus(grace);
                            row.secret = keyRing.seal(secret, SigningSecrets.placeOf(row.id));
                        })
                        .call(row -> audit(Cause.of(caller), "webhook.secret_rotated", row, null, grace.toSeconds())))
                .replaceWith(secret);
    }

    private Uni<WebhookRow> lockToChange(Caller caller, Subscription webhook) {
        return requireUncompromised(caller)
                .chain(() -> rows.lock(webhook.id()))
                .invoke(row -> row.noteChangeBy(caller));
    }

    private void apply(WebhookPatch patch, WebhookRow row, Caller caller, AppCopy app) {
        Subscription before = row.toSubscription();
        row.apply(patch.over(row.options(), codec), clock.instant());
        Subscription after = row.toSubscription();
        bounds.requireAllowed(caller, app, before, after);
        if (KeyBounds.redirects(before, after)) {
            row.holdTo(caller);
        }
    }

    private Uni<Void> requireUncompromised(Caller caller) {
        if (!(caller instanceof Caller.App key)) {
            return Uni.createFrom().voidItem();
        }
        return rows.isCompromised(key)
                .invoke(compromised -> {
                    if (compromised) {
                        throw ApiException.forbidden(
                                "key_not_active", "The key was ended while this request was under way.");
                    }
                })
                .replaceWithVoid();
    }

    private void requireRoom(long held) {
        if (held >= limits.webhooksPerApp()) {
            throw ApiException.conflict(
                    "too_many_webhooks", "An app may have at most " + limits.webhooksPerApp() + " webhooks.");
        }
    }

    private Uni<Void> audit(
            Cause cause, String action, WebhookRow row, @Nullable List<String> fields, @Nullable Long graceSeconds) {
        Details details = new Details(row.id, hostOf(row.url), fields, graceSeconds);
        return audit.add(new AppId(row.appId), cause, action, details);
    }

    /** A stored name may break IDNA 2008, and its webhook can still be changed or deleted. */
    private static String hostOf(String url) {
        try {
            return OutboundUrl.parse(url).host();
        } catch (OutboundException noLongerValid) {
            return "";
        }
    }
}
