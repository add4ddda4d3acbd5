package io.gatehouse.token.oauth;

import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithParentName;
import java.util.Map;

/** The OAuth clients of a team's own services, by id. */
@ConfigMapping(prefix = "gatehouse.clients")
public interface TeamClientSettings {

    @WithParentName
    Map<String, Client> byId();

    interface Client {
        String secret();
    }
}
