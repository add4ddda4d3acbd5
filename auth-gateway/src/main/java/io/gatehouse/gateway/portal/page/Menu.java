package io.gatehouse.gateway.portal.page;

import io.quarkus.runtime.Startup;
import io.quarkus.runtime.configuration.ConfigurationException;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The name and the links on every page. */
@Startup
@Singleton
@Named
public class Menu {
    private static final Pattern LINKABLE = Pattern.compile("(/(?![/\\\\])|https?://[^/\\s])\\S*");

    private static final Section BUILD = new Section(
            "Build",
            List.of(
                    new Link("My apps", "/portal/apps", "apps"),
                    new Link("Event types", "/portal/events", "send"),
                    new Link("Guides", "/docs/guides", "compass"),
                    new Link("API reference", "/docs", "book")));
    private static final Section ACCOUNT = new Section(
            "Account",
            List.of(
                    new Link("Connected apps", "/portal/connected", "shield"),
                    new Link("Devices", "/portal/devices", "screen")));
    private static final Section OPERATE = new Section(
            "Operate",
            List.of(
                    new Link("App review", "/portal/review", "check"),
                    new Link("Queue health", "/portal/queue", "pulse"),
                    new Link("Exemptions", "/portal/exemptions", "shield")));

    private final String brand;
    private final Section configured;

    public record Link(String label, String href, String icon) {}

    public record Section(String title, List<Link> links) {}

    Menu(PortalSettings settings) {
        this.brand = settings.name();
        this.configured = new Section(
                "Explore",
                settings.links().entrySet().stream()
                        .sorted(Map.Entry.comparingByKey())
                        .map(link -> checked(link.getKey(), link.getValue()))
                        .toList());
    }

    public String brand() {
        return brand;
    }

    List<Section> sections(boolean operator) {
        return (operator ? Stream.of(BUILD, configured, ACCOUNT, OPERATE) : Stream.of(BUILD, configured, ACCOUNT))
                .filter(section -> !section.links().isEmpty())
                .toList();
    }

    private static Link checked(String name, PortalSettings.Link link) {
        if (!LINKABLE.matcher(link.url()).matches()) {
            throw new ConfigurationException(
                    "GATEHOUSE_PORTAL_LINKS_%s_URL must be a path on this site, or an HTTP or HTTPS URL"
                            .formatted(name.toUpperCase(Locale.ROOT)));
        }
        return new Link(link.label(), link.url(), "compass");
    }
}
