package io.gatehouse.webhook.delivery;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.Locale;

public enum DeliveryStatus {
    @JsonProperty("queued")
    QUEUED,
    @JsonProperty("retrying")
    RETRYING,
    @JsonProperty("delivered")
    DELIVERED,
    @JsonProperty("dead_lettered")
    DEAD_LETTERED;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
