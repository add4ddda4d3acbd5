package io.gatehouse.webhook.alerts;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.outbound.OutboundException;
import io.gatehouse.common.outbound.OutboundUrl;
import io.gatehouse.webhook.events.WebhookQueue;
import io.vertx.mutiny.sqlclient.Row;

/** A webhook that is failing or was disabled. A URL can hold a token, so neither its own nor a redirect's is here. */
record Trouble(WebhookQueue queue, String host, boolean disabled, String error) {

    /** From a row of {@code webhooks}. */
    static Trouble of(Row row) {
        return new Trouble(
                WebhookQueue.of(row),
                hostOf(row.getString("url")),
                !row.getBoolean("active"),
                "redirect".equals(row.getString("last_error_kind"))
                        ? "The receiver answered with a redirect, and redirects are not followed."
                        : requireNonNullElse(row.getString("last_error_message"), "Not known."));
    }

    private static String hostOf(String url) {
        try {
            return OutboundUrl.parse(url).host();
        } catch (OutboundException noLongerValid) {
            return "a URL that is no longer valid";
        }
    }
}
