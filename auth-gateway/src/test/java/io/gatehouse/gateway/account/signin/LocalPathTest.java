package io.gatehouse.gateway.account.signin;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LocalPathTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "//garden.org",
                "/\\garden.org",
                "\\/garden.org",
                "/\t/garden.org",
                "/\n/garden.org",
                " //garden.org",
                "https://garden.org",
                "javascript:alert(1)",
                "apps",
                "/apps\r\nSet-Cookie: sid=1",
                ""
            })
    void refusesWhatCouldLeaveTheSite(String target) {
        assertThat(LocalPath.parse(target)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"/, /", "/apps?next=//a#b, /apps?next=//a#b", "/caf%C3%A9, /caf%C3%A9", "/café $1, /caf%C3%A9%20$1"})
    void keepsALocalPathInAFormThatAHeaderCanHold(String target, String location) {
        assertThat(LocalPath.parse(target)).contains(new LocalPath(location));
    }
}
