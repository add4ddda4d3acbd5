package io.gatehouse.gateway.guides;

import io.gatehouse.gateway.openapi.Resources;
import io.gatehouse.gateway.portal.page.PortalSettings;
import io.quarkus.runtime.Startup;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** The pages that {@code guides.txt} lists. They are made at the start, so a missing one stops the gateway. */
@Startup
@Singleton
@Named
public class Guides {
    private final List<Guide> all;

    Guides(PortalSettings portal, @ConfigProperty(name = "gatehouse.public-url") String publicUrl) {
        List<String> names = Resources.text("docs/guides.txt").lines().toList();
        var platform = new Platform(portal.name(), publicUrl, names);
        this.all = names.stream()
                .map(name -> Markdown.render(name, Resources.text("docs/manual/" + name + ".md"), platform))
                .toList();
    }

    /** In reading order. */
    public List<Guide> all() {
        return all;
    }

    Optional<Guide> named(String name) {
        return all.stream().filter(guide -> guide.name().equals(name)).findFirst();
    }
}
