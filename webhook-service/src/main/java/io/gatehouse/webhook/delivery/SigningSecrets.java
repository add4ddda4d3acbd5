package io.gatehouse.webhook.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The key of a webhook and, while it rotates, the one before. They may be of different kinds. */
public final class SigningSecrets {

    private final Signer current;
    private final @Nullable Signer previous;

    SigningSecrets(Signer current, @Nullable Signer previous) {
        this.current = current;
        this.previous = previous;
    }

    /** Where the key ring keeps a webhook's secrets. */
    public static String placeOf(UUID webhookId) {
        return "webhook:" + webhookId;
    }

    /** There is room for one, so the old secret signs until its grace ends. Null if no secret is shared. */
    @Nullable
    String plain(byte[] body) {
        if (previous instanceof HmacSigner old) {
            return old.plain(body);
        }
        return current instanceof HmacSigner shared ? shared.plain(body) : null;
    }

    /** As in https://www.standardwebhooks.com, with one signature for each key. */
    String standard(UUID id, long timestamp, byte[] body) {
        byte[] head = (id + "." + timestamp + ".").getBytes(UTF_8);
        String signature = current.sign(head, body);
        return previous == null ? signature : signature + " " + previous.sign(head, body);
    }

    /** Whether signing a round of deliveries would hold up an event loop. */
    boolean areSlow() {
        return current instanceof Ed25519Signer || previous instanceof Ed25519Signer;
    }
}
