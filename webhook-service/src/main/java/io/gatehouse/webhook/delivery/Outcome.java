package io.gatehouse.webhook.delivery;

import java.time.Duration;

/** What becomes of a delivery. */
public sealed interface Outcome {

    DeliveryStatus status();

    record Delivered() implements Outcome {
        @Override
        public DeliveryStatus status() {
            return DeliveryStatus.DELIVERED;
        }
    }

    record Retry(Duration after) implements Outcome {
        @Override
        public DeliveryStatus status() {
            return DeliveryStatus.RETRYING;
        }
    }

    record Dead(DeadReason reason) implements Outcome {
        @Override
        public DeliveryStatus status() {
            return DeliveryStatus.DEAD_LETTERED;
        }
    }
}
