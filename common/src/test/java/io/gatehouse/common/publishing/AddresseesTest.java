package io.gatehouse.common.publishing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullAndEmptySource;
import org.junit.jupiter.params.provider.ValueSource;

class AddresseesTest {
    @Test
    void readsEveryKindOfEntry() {
        assertThat(Addressees.parse(" public, app:one,,app:one, user:did:web:example.com ", "two", "three"))
                .isEqualTo(new Addressees(
                        true,
                        List.of(new AppId("one")),
                        List.of(UserId.of("did:web:example.com")),
                        List.of(new AppId("two")),
                        List.of(new AppId("three"))));
    }

    @ParameterizedTest
    @NullAndEmptySource
    @ValueSource(strings = {" , ", "Public", "app:", "app:a b", "user:alice", "public,group:one"})
    void guessesNothing(String audience) {
        assertThatThrownBy(() -> Addressees.parse(audience, null, null))
                .isInstanceOf(ApiException.class)
                .hasMessageStartingWith("audience");
    }

    @Test
    void anExclusionThatNamesNoAppIsNotIgnored() {
        assertThatThrownBy(() -> Addressees.parse("public", "app:one", null)).hasMessageStartingWith("excludeapps");
    }
}
