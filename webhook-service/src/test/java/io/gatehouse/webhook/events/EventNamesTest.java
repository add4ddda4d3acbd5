package io.gatehouse.webhook.events;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventNamesTest {
    @Test
    void aTypeIsMatchedByAWildcardAtEachDot() {
        assertThat(EventNames.matching("chat.message.sent"))
                .containsExactlyInAnyOrder("chat.message.sent", "chat.message.*", "chat.*", "*");
    }

    @Test
    void askingForEverythingDoesNotAskForAnEventPerDelivery() {
        assertThat(EventNames.matching("webhook.delivered")).containsExactly("webhook.delivered", "webhook.*");
    }

    @ParameterizedTest
    @CsvSource({
        "intent.created, intent.created",
        "token.rotated, app.updated",
        "token.revoked, app.updated",
        "token.issued,",
        "member.joined,"
    })
    void theProtocolHasItsOwnNames(String type, String name) {
        assertThat(EventNames.inProtocol(type)).isEqualTo(name);
    }
}
