package io.gatehouse.gateway.portal.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.smallrye.config.EnvConfigSource;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MenuTest {
    @ParameterizedTest
    @ValueSource(strings = {"/communities", "https://status.example.com/now"})
    void aConfiguredLinkGetsASectionOfItsOwn(String url) {
        assertThat(withLink(url).sections(false).get(1).links()).containsExactly(new Menu.Link("More", url, "compass"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"communities", "//example.com", "javascript:void(0)"})
    void anythingElseStopsTheGatewayByName(String url) {
        assertThatThrownBy(() -> withLink(url)).hasMessageStartingWith("GATEHOUSE_PORTAL_LINKS_MORE_URL must be");
    }

    private static Menu withLink(String url) {
        var settings = Map.of("GATEHOUSE_PORTAL_LINKS_MORE_LABEL", "More", "GATEHOUSE_PORTAL_LINKS_MORE_URL", url);
        return new Menu(new SmallRyeConfigBuilder()
                .withSources(new EnvConfigSource(settings, 300))
                .withMapping(PortalSettings.class)
                .build()
                .getConfigMapping(PortalSettings.class));
    }
}
