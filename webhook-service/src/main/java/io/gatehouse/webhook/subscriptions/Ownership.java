package io.gatehouse.webhook.subscriptions;

import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.apps.AppCopies;
import io.gatehouse.webhook.apps.AppCopy;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.jspecify.annotations.Nullable;

/** Finds the app or webhook that a request names, if its caller speaks for it. */
@Singleton
public class Ownership {

    public static final String WEBHOOK_DESCRIPTION = "The webhook's `id`, from its creation or the list of webhooks.";
    public static final String OPTIONAL_APP_DESCRIPTION =
            "Not needed. If it is given, a webhook of any other app gets 404.";
    static final String APP_DESCRIPTION =
            "Whose webhooks are meant. A user or an operator must give it, and an app need not.";

    private final AppCopies apps;
    private final Subscriptions subscriptions;

    public record Owned(AppCopy app, Subscription webhook) {}

    Ownership(AppCopies apps, Subscriptions subscriptions) {
        this.apps = apps;
        this.subscriptions = subscriptions;
    }

    /** An app need not name itself. */
    public Uni<AppCopy> app(Caller caller, @Nullable String appId) {
        if (appId != null && !appId.isBlank()) {
            return apps.require(caller, AppId.fromString(appId.strip()));
        }
        if (caller instanceof Caller.App self) {
            return apps.require(caller, self.id());
        }
        throw ApiException.invalid("appId", "is required in the query, to say whose webhooks are meant");
    }

    /** The id alone is enough, but an app that is named must be the webhook's. */
    public Uni<Owned> webhook(Caller caller, @Nullable String appId, String id) {
        return subscriptions
                .find(Sql.idOf(id).orElseThrow(Subscription::notFound))
                .chain(webhook -> apps.require(caller, webhook.queue().appId()).map(app -> new Owned(app, webhook)))
                .onFailure(failure -> failure instanceof ApiException refusal && refusal.status() == 404)
                .transform(hidden -> Subscription.notFound())
                .invoke(owned -> {
                    if (appId != null
                            && !appId.isBlank()
                            && !appId.strip().equals(owned.app().id().value())) {
                        throw Subscription.notFound();
                    }
                });
    }
}
