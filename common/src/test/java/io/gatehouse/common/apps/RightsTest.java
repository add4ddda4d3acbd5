package io.gatehouse.common.apps;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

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
    void aScopeIncludesNoOther() {
        assertThat(WRITER.hasScope("resources.read")).isFalse();
    }
}
