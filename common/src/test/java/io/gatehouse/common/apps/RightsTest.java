package io.gatehouse.common.apps;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RightsTest {

    private static final Rights WRITER = Rights.of("resources.write", "post.write");
    private static final Rights READER = Rights.of("resources.write", "post.read");

    @Test
    void writingIncludesReadingButNotTheReverse() {
        assertThat(READER.beyond(WRITER)).isEqualTo(Rights.NONE);
        assertThat(WRITER.beyond(READER).capabilities()).containsExactly("post.write");
    }

    @Test
    void whatBothAllowIsTheWeakerOfTheTwo() {
        assertThat(WRITER.within(READER)).isEqualTo(READER);
        assertThat(READER.within(WRITER)).isEqualTo(READER);
        assertThat(WRITER.within(Rights.of("openid", "chat.write"))).isEqualTo(Rights.NONE);
    }

    @Test
    void aScopeThatWritesIncludesOnlyItsOwnRead() {
        assertThat(WRITER.hasScope("resources.read")).isTrue();
        assertThat(WRITER.hasScope("protocol.read")).isFalse();
        assertThat(Rights.of("resources.read", "post.read").hasScope("resources.write"))
                .isFalse();
    }

    @Test
    void whatBothAllowNamesNoScopeThatOnlyComesWithAnother() {
        Rights both = new Rights(List.of("resources.read", "resources.write"), List.of());

        assertThat(both.within(WRITER).scopes()).containsExactly("resources.write");
        assertThat(both.within(both)).isEqualTo(both);
    }

    @Test
    void takingPartLiesBetweenReadingACommunityAndRunningIt() {
        Rights participant = Rights.of("resources.write", "community.participate");

        assertThat(participant.hasCapability("community.read")).isTrue();
        assertThat(participant.hasCapability("community.write")).isFalse();
        assertThat(Rights.of("resources.write", "community.write").within(participant))
                .isEqualTo(participant);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"openid", "offline_access", "resources.read", "notes.read", "events.subscribe", "protocol.write"
            })
    void aScopeThatWritesNothingForUsersLeavesOnlyReading(String scope) {
        Rights asked = new Rights(List.of(scope), List.of("post.write", "community.participate", "chat.read"));

        assertThat(asked.usable().capabilities()).containsExactly("post.read", "community.read", "chat.read");
    }

    @ParameterizedTest
    @ValueSource(strings = {"resources.write", "actions.invoke", "agents.operate", "notes.write"})
    void oneScopeThatWritesIsEnough(String scope) {
        Rights asked = new Rights(List.of("openid", scope), List.of("post.write"));

        assertThat(asked.usable()).isEqualTo(asked);
    }

    @Test
    void anAppChangesItsOwnThingsUnderTheirOwnScopes() {
        Rights asked = new Rights(List.of("webhooks.manage"), List.of("webhook.write", "app.write"));

        assertThat(asked.usable().capabilities()).containsExactly("webhook.write", "app.read");
    }
}
