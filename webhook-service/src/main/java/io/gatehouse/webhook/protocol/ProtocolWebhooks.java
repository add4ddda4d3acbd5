package io.gatehouse.webhook.protocol;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.EventAccess;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.protocol.ProtocolNames;
import io.gatehouse.common.stores.Sql;
import io.gatehouse.webhook.delivery.Format;
import io.gatehouse.webhook.protocol.ProtocolSubscription.Annotations;
import io.gatehouse.webhook.subscriptions.Ownership;
import io.gatehouse.webhook.subscriptions.Subscription;
import io.gatehouse.webhook.subscriptions.Subscriptions;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.UUID;

/** The webhooks of an app that the protocol can tell of. */
@Singleton
class ProtocolWebhooks {

    private static final int MAX_METADATA_BYTES = 64 * 1_024;

    private final Ownership ownership;
    private final Subscriptions subscriptions;
    private final Codec codec;

    /** An app, what the caller gets of its events, and those of its webhooks. */
    record Scope(AppId app, EventAccess access, List<Subscription> webhooks) {

        List<UUID> ids() {
            return webhooks.stream().map(Subscription::id).toList();
        }

        Scope only(String subscriptionId) {
            UUID id = Sql.idOf(subscriptionId).filter(ids()::contains).orElseThrow(Subscription::notFound);
            return new Scope(
                    app,
                    access,
                    webhooks.stream().filter(webhook -> webhook.id().equals(id)).toList());
        }
    }

    ProtocolWebhooks(Ownership ownership, Subscriptions subscriptions, Codec codec) {
        this.ownership = ownership;
        this.subscriptions = subscriptions;
        this.codec = codec;
    }

    Uni<Scope> of(Caller caller, String appId) {
        return ownership
                .app(caller, appId)
                .chain(app -> subscriptions
                        .of(app.id())
                        .map(all -> new Scope(
                                app.id(),
                                EventAccess.of(caller),
                                all.stream()
                                        .filter(webhook -> !ProtocolSubscription.eventsOf(webhook)
                                                .isEmpty())
                                        .toList())));
    }

    Uni<ProtocolSubscription> create(Caller caller, String appId, ProtocolSubscriptionRequest request) {
        Annotations annotations = new Annotations(
                ProtocolNames.RESOURCES.require("resources", request.resources()),
                request.secretRef(),
                requireNonNullElse(request.metadata(), JsonNodeFactory.instance.objectNode()));
        if (codec.bytes(annotations.metadata()).length > MAX_METADATA_BYTES) {
            throw ApiException.tooLarge("The metadata", MAX_METADATA_BYTES);
        }
        Format format = request.format();
        return ownership
                .app(caller, appId)
                .chain(app -> subscriptions.create(caller, app, request.fields(), format, codec.text(annotations)))
                .map(created -> {
                    ProtocolSubscription view = view(created.subscription());
                    view.metadata().put("signingSecret", created.secret().reveal());
                    return view;
                });
    }

    ProtocolSubscription view(Subscription webhook) {
        String stored = webhook.annotations();
        return ProtocolSubscription.of(
                webhook,
                stored == null
                        ? new Annotations(List.of(), null, JsonNodeFactory.instance.objectNode())
                        : codec.read(stored, Annotations.class));
    }
}
