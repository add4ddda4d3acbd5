package io.gatehouse.webhook.subscriptions;

import static java.util.Objects.requireNonNullElse;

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
import io.gatehouse.common.secrets.Secret;
import io.gatehouse.common.settings.Limits;
import io.gatehouse.webhook.apps.AppCopy;
import io.gatehouse.webhook.delivery.Format;
import io.gatehouse.webhook.delivery.Signing;
import io.gatehouse.webhook.delivery.SigningKey;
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
    private final Credentials credentials;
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
            Credentials credentials,
            Limits limits,
            Codec codec,
            Clock clock,
            KeyBounds bounds) {
        this.rows = rows;
        this.rules = rules;
        this.audit = audit;
        this.bulkJobs = bulkJobs;
        this.credentials = credentials;
        this.limits = limits;
        this.codec = codec;
        this.clock = clock;
        this.bounds = bounds;
    }

    public Uni<Subscription.Created> create(
            Caller caller, AppCopy app, WebhookFields fields, Format format, @Nullable String annotations) {
        app.requireNotRevoked();
        SigningKey key = SigningKey.of(requireNonNullElse(fields.signing(), Signing.HMAC), fields.secret());
        WebhookRow row = new WebhookRow();
        row.id = Ids.next();
        row.appId = app.id().value();
        row.format = format;
        row.annotations = annotations;
        row.active = true;
        credentials.setKey(row, key);
        row.createdAt = clock.instant();
        row.apply(fields, row.createdAt);
        row.holdTo(caller);
        row.noteChangeBy(caller);
        return rules.checkNew(fields, format)
                .invoke(() -> credentials.setHeaders(row, fields.headers()))
                .chain(() -> Panache.withTransaction(() -> rows.lockAndCount(app.id())
                        .invoke(this::requireRoom)
                        .call(() -> requireUncompromised(caller))
                        .chain(() -> rows.persist(row))
                        .call(() -> audit(Cause.of(caller), "webhook.created", row, null, null))))
                .map(stored -> new Subscription.Created(stored.toSubscription(), key.forReceiver()));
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

    Uni<SigningKey> rotateSecret(
            Caller caller, Subscription webhook, @Nullable Signing signing, @Nullable Secret given, Duration grace) {
        return Panache.withTransaction(() -> lockToChange(caller, webhook).chain(row -> {
            row.updatedAt = clock.instant();
            SigningKey key = credentials.rotateKey(row, signing, given, grace);
            return audit(Cause.of(caller), "webhook.secret_rotated", row, null, grace.toSeconds())
                    .replaceWith(key);
        }));
    }

    private Uni<WebhookRow> lockToChange(Caller caller, Subscription webhook) {
        return requireUncompromised(caller)
                .chain(() -> rows.lock(webhook.id()))
                .invoke(row -> row.noteChangeBy(caller));
    }

    private void apply(WebhookPatch patch, WebhookRow row, Caller caller, AppCopy app) {
        Subscription before = row.toSubscription();
        row.apply(patch.over(row.options(), codec), clock.instant());
        credentials.apply(patch, row);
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
