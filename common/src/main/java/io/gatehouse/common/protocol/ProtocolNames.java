package io.gatehouse.common.protocol;

import io.gatehouse.common.errors.ApiException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The closed lists of the OpenSocial protocol. Its clients throw on any other name, so we show them no other. */
public enum ProtocolNames {
    SCOPES("""
            openid offline_access protocol.read protocol.write resources.read resources.write actions.invoke
            events.subscribe events.publish webhooks.manage agents.operate apps.register"""),
    CAPABILITIES("""
            identity.read profile.read profile.write intent.read intent.write request.read request.write
            connection.read connection.write chat.read chat.write circle.read circle.write notification.read
            notification.write agent.read agent.write app.read app.write webhook.read webhook.write event.read
            event.write"""),
    RESOURCES("""
            user profile intent intent_request connection chat chat_message circle notification agent_thread
            app_registration app_consent_request webhook_subscription manifest"""),
    ACTIONS("""
            user.read profile.read profile.update intent.create intent.read intent.update intent.cancel request.send
            request.read request.accept request.reject connection.create connection.read chat.create chat.read
            chat.send_message circle.create circle.read circle.join circle.leave notification.read notification.ack
            agent_thread.read agent_thread.reply app.register app.read app.update webhook.subscribe
            webhook.unsubscribe event.replay"""),
    EVENTS("""
            user.created user.updated profile.updated intent.created intent.updated intent.cancelled request.sent
            request.accepted request.rejected request.cancelled request.expired connection.created chat.created
            chat.message.sent circle.created circle.joined circle.left notification.created notification.acknowledged
            agent.thread.created agent.thread.updated app.registered app.updated webhook.delivered webhook.failed""");

    private static final Map<String, String> RESOURCE_BY_SUBJECT = Map.of(
            "request", "intent_request",
            "chat.message", "chat_message",
            "agent.thread", "agent_thread",
            "app", "app_registration",
            "webhook", "webhook_subscription");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> names;

    ProtocolNames(String names) {
        this.names = List.of(names.split("\\s+"));
    }

    /** The resource that one of {@link #EVENTS} is about. */
    public static String resourceOf(String event) {
        String subject = event.substring(0, event.lastIndexOf('.'));
        return RESOURCE_BY_SUBJECT.getOrDefault(subject, subject);
    }

    public List<String> all() {
        return names;
    }

    public boolean has(String name) {
        return names.contains(name);
    }

    /** For output: leaves out what the protocol has no name for. */
    public List<String> keep(Collection<String> given) {
        return given.stream().filter(this::has).toList();
    }

    /** For input: an absent list is an empty one, and a name outside the protocol is refused. */
    public List<String> require(String field, @Nullable List<String> given) {
        List<String> distinct =
                given == null ? List.of() : given.stream().distinct().toList();
        List<String> unknown =
                distinct.stream().filter(name -> !has(name)).limit(10).toList();
        if (!unknown.isEmpty()) {
            throw ApiException.invalid(field, "holds what the protocol does not name: " + String.join(", ", unknown));
        }
        return distinct;
    }
}
