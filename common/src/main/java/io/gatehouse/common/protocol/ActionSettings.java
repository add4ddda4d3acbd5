package io.gatehouse.common.protocol;

import io.smallrye.config.ConfigMapping;
import java.net.URI;
import java.util.Optional;

/** The upstream of each family of protocol actions. The gateway routes by it, and the manifest lists what has one. */
@ConfigMapping(prefix = "gatehouse.actions")
public interface ActionSettings {

    Optional<URI> intents();

    Optional<URI> requests();

    Optional<URI> connections();

    Optional<URI> chats();

    Optional<URI> circles();
}
