package io.gatehouse.webhook.protocol;

import org.eclipse.microprofile.openapi.annotations.media.Schema;

public record ProtocolWorkers(
        @Schema(description = "Deliveries that are due, and not yet being sent.")
        long waiting,

        @Schema(description = "Deliveries that are being sent now.")
        long active,

        @Schema(description = "Pending deliveries that are not yet due.")
        long delayed,

        @Schema(description = "Every successful delivery so far, also those that are no longer kept.")
        long completed,

        @Schema(description = "Dead letters that are still kept.")
        long failed) {}
