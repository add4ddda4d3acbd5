package io.gatehouse.webhook.delivery;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.outbound.OutboundUrl;
import io.gatehouse.common.secrets.KeyRing;
import io.gatehouse.common.secrets.Secret;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Keeps a webhook's own headers under the key ring. */
@Singleton
public class SealedHeaders {
    private final KeyRing keyRing;
    private final Codec codec;

    SealedHeaders(KeyRing keyRing, Codec codec) {
        this.keyRing = keyRing;
        this.codec = codec;
    }

    public String seal(UUID webhookId, CustomHeaders headers) {
        return keyRing.seal(new Secret(codec.text(headers)), placeOf(webhookId));
    }

    /** Empty if there are none, or if they were given for another origin. */
    public Optional<CustomHeaders> openFor(OutboundUrl target, UUID webhookId, @Nullable String sealed) {
        return Optional.ofNullable(sealed)
                .map(text -> codec.read(keyRing.open(text, placeOf(webhookId)).reveal(), CustomHeaders.class))
                .filter(headers -> headers.areFor(target));
    }

    private static String placeOf(UUID webhookId) {
        return "webhook-headers:" + webhookId;
    }
}
