package io.gatehouse.webhook.delivery;

/** What the body and headers of a delivery look like. It follows the API that made the webhook. */
public enum Format {
    NATIVE,
    PROTOCOL_JSON,
    PROTOCOL_NDJSON
}
