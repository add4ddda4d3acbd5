package io.gatehouse.social.privacy;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import java.util.Map;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** A user's switches: their default, and by app id, where they differ from it. */
public record Privacy(
        @Schema(description = "All four switches, as they hold wherever an app has none of its own.")
        @JsonProperty("default")
        PrivacySwitches defaults,

        @Schema(description = "By app id, the switches that are set for that app alone. At most 200 apps.")
        Map<String, PrivacySwitches> apps) {
    private static final int MAX_APPS = 200;

    public Privacy {
        defaults = requireNonNullElse(defaults, PrivacySwitches.NONE).over(PrivacySwitches.ALL_ON);
        apps = new TreeMap<>(requireNonNullElse(apps, Map.of()));
        if (apps.size() > MAX_APPS || !apps.keySet().stream().allMatch(AppId::isValid) || apps.containsValue(null)) {
            throw ApiException.invalid("apps", "must hold the switches of at most " + MAX_APPS + " apps, by id");
        }
    }

    PrivacySwitches in(AppId app) {
        return ownOf(app).over(defaults);
    }

    Privacy withDefaults(PrivacySwitches changes) {
        return new Privacy(changes.over(defaults), apps);
    }

    Privacy with(AppId app, PrivacySwitches changes) {
        Map<String, PrivacySwitches> changed = new TreeMap<>(apps);
        changed.put(app.value(), changes.over(ownOf(app)));
        return new Privacy(defaults, changed);
    }

    Privacy without(AppId app) {
        Map<String, PrivacySwitches> changed = new TreeMap<>(apps);
        changed.remove(app.value());
        return new Privacy(defaults, changed);
    }

    private PrivacySwitches ownOf(AppId app) {
        return apps.getOrDefault(app.value(), PrivacySwitches.NONE);
    }
}
