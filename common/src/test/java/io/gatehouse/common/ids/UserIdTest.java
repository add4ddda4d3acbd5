package io.gatehouse.common.ids;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class UserIdTest {

    @Test
    void isTheUuidV5OfTheDidInTheUrlNamespace() {
        assertThat(UserId.parse(" did:web:example.com ")).get().hasToString("69feab3e-f1d3-56e1-bbaf-ddf0fb68e151");
    }

    @Test
    void isNothingElseThatJavaWouldTakeForAUuid() {
        assertThat(UserId.parse("1-1-1-1-1")).isEmpty();
        assertThat(UserId.parse("alice.test")).isEmpty();
    }
}
