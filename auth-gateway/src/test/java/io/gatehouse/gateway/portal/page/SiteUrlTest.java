package io.gatehouse.gateway.portal.page;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SiteUrlTest {
    @Test
    void noValueChangesWhatItPointsAt() {
        SiteUrl target = SiteUrl.of("/apps")
                .with("query", "a&b=c #é")
                .with("cursor", " ")
                .slash("../x?y");
        assertThat(target).hasToString("/apps/..%2Fx%3Fy?query=a%26b%3Dc%20%23%C3%A9");
    }
}
