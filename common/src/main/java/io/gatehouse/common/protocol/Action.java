package io.gatehouse.common.protocol;

import io.gatehouse.common.apps.Rights;
import java.net.URI;
import java.util.Optional;

/** What an app can do for a user under {@code /protocol/apps/:appId/actions}. */
public enum Action {
    INTENT_CREATE("intent.create", "POST", "/intents"),
    INTENT_UPDATE("intent.update", "PATCH", "/intents/{id}"),
    INTENT_CANCEL("intent.cancel", "POST", "/intents/{id}/cancel"),
    REQUEST_SEND("request.send", "POST", "/requests"),
    REQUEST_ACCEPT("request.accept", "POST", "/requests/{id}/accept"),
    REQUEST_REJECT("request.reject", "POST", "/requests/{id}/reject"),
    CONNECTION_CREATE("connection.create", "POST", "/connections"),
    CHAT_CREATE("chat.create", "POST", "/chats"),
    CHAT_SEND_MESSAGE("chat.send_message", "POST", "/chats/{id}/messages"),
    CIRCLE_CREATE("circle.create", "POST", "/circles"),
    CIRCLE_JOIN("circle.join", "POST", "/circles/{id}/join"),
    CIRCLE_LEAVE("circle.leave", "POST", "/circles/{id}/leave");

    private final String protocolName;
    private final String method;
    private final String path;

    Action(String protocolName, String method, String path) {
        this.protocolName = protocolName;
        this.method = method;
        this.path = path;
    }

    public String protocolName() {
        return protocolName;
    }

    public String method() {
        return method;
    }

    public String path() {
        return path;
    }

    public Rights needs() {
        return Rights.of("actions.invoke", family() + ".write");
    }

    public Optional<URI> upstreamIn(ActionSettings settings) {
        return switch (this) {
            case INTENT_CREATE, INTENT_UPDATE, INTENT_CANCEL -> settings.intents();
            case REQUEST_SEND, REQUEST_ACCEPT, REQUEST_REJECT -> settings.requests();
            case CONNECTION_CREATE -> settings.connections();
            case CHAT_CREATE, CHAT_SEND_MESSAGE -> settings.chats();
            case CIRCLE_CREATE, CIRCLE_JOIN, CIRCLE_LEAVE -> settings.circles();
        };
    }

    private String family() {
        return protocolName.substring(0, protocolName.indexOf('.'));
    }
}
