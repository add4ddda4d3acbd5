package io.gatehouse.gateway.portal.page;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.util.Map;

@ConfigMapping(prefix = "gatehouse.portal")
public interface PortalSettings {
    /** The platform's name, as partners know it. */
    @WithDefault("Gatehouse")
    String name();

    /** Further entries of the menu, which are shown in the order of their names. */
    Map<String, Link> links();

    interface Link {
        String label();

        /** A path on this site, or an HTTP or HTTPS URL. */
        String url();
    }
}
