package io.gatehouse.gateway.portal.account;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.gateway.account.sessions.DeviceResource;
import io.quarkus.qute.TemplateExtension;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Names a device by its user agent, well enough for its owner to recognise it. */
public final class DeviceNames {
    /** Each also claims to be some of those after it. */
    private static final List<Map.Entry<String, String>> BROWSERS = List.of(
            Map.entry("Edg", "Edge"),
            Map.entry("OPR/", "Opera"),
            Map.entry("Firefox/", "Firefox"),
            Map.entry("FxiOS/", "Firefox"),
            Map.entry("Chrome/", "Chrome"),
            Map.entry("CriOS/", "Chrome"),
            Map.entry("Safari/", "Safari"));

    private static final List<Map.Entry<String, String>> SYSTEMS = List.of(
            Map.entry("iPhone", "iPhone"),
            Map.entry("iPad", "iPad"),
            Map.entry("Android", "Android"),
            Map.entry("Windows", "Windows"),
            Map.entry("CrOS", "ChromeOS"),
            Map.entry("Mac OS X", "macOS"),
            Map.entry("Linux", "Linux"));

    private DeviceNames() {}

    @TemplateExtension
    static String name(DeviceResource.Device device) {
        return of(requireNonNullElse(device.userAgent(), ""));
    }

    static String of(String agent) {
        return first(BROWSERS, agent)
                .map(browser -> browser
                        + first(SYSTEMS, agent).map(system -> " on " + system).orElse(""))
                .orElse(agent.isBlank() ? "Unknown device" : agent);
    }

    private static Optional<String> first(List<Map.Entry<String, String>> marks, String agent) {
        return marks.stream()
                .filter(mark -> agent.contains(mark.getKey()))
                .map(Map.Entry::getValue)
                .findFirst();
    }
}
