package io.gatehouse.webhook.events;

import io.gatehouse.common.ids.AppId;
import io.vertx.mutiny.sqlclient.Row;
import java.util.UUID;

/** The queue of one webhook. */
public record WebhookQueue(UUID webhookId, AppId appId) {

    public static WebhookQueue of(Row row) {
        return new WebhookQueue(row.getUUID("webhook_id"), new AppId(row.getString("app_id")));
    }
}
