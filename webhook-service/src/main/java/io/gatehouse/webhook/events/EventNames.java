package io.gatehouse.webhook.events;

import io.gatehouse.common.protocol.ProtocolNames;
import io.gatehouse.common.publishing.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The names under which a webhook can ask for a type of event. */
public final class EventNames {

    public static final String DELIVERED = "webhook.delivered";
    public static final String FAILED = "webhook.failed";
    public static final String DISABLED = "webhook.disabled";
    public static final String TEST = Event.TEST_TYPE;

    private static final Map<String, String> KEY_UPDATES =
            Map.of("token.rotated", "app_token_rotated", "token.revoked", "app_token_revoked");

    private EventNames() {}

    /** For {@code chat.message.sent}: itself, {@code chat.*}, {@code chat.message.*} and {@code *}. */
    public static List<String> matching(String type) {
        List<String> names = new ArrayList<>(List.of(type));
        for (int dot = type.indexOf('.'); dot >= 0; dot = type.indexOf('.', dot + 1)) {
            names.add(type.substring(0, dot + 1) + "*");
        }
        // It would double the traffic of whoever asks for everything.
        if (!type.equals(DELIVERED)) {
            names.add("*");
        }
        return names;
    }

    /** Null for a type that the OpenSocial protocol has no name for. */
    public static @Nullable String inProtocol(String type) {
        if (KEY_UPDATES.containsKey(type)) {
            return "app.updated";
        }
        return ProtocolNames.EVENTS.has(type) ? type : null;
    }

    /** Delivering one of these causes no event, or a subscriber to them would feed itself. */
    public static boolean isAboutWebhooks(String type) {
        return type.startsWith("webhook.");
    }

    static @Nullable String keyUpdate(String type) {
        return KEY_UPDATES.get(type);
    }
}
