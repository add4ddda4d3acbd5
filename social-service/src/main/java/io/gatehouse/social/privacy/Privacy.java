package io.gatehouse.social.privacy;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A user's switches: their default, and by app id, where they differ from it. */
public record Privacy(
        @Schema(description = "Every switch, as it holds wherever an app has none of its own.") @JsonProperty("default")
        PrivacySwitches defaults,

        @Schema(description = "By app id, the switches that are set for that app alone. At most 200 apps.")
        Map<String, PrivacySwitches> apps) {

    private static final int MAX_APPS = 200;

    /** Switches with no {@code showExpertise} are an earlier release's, and must show no more than they did there. */
    public Privacy {
        PrivacySwitches given = requireNonNullElse(defaults, PrivacySwitches.NONE);
        defaults = given.over(PrivacySwitches.AT_FIRST);
        apps = checked(requireNonNullElse(apps, Map.of()));
        if (given.showExpertise() == null) {
            apps = restated(defaults, apps, Privacy::asInVersionOne);
            defaults = asInVersionOne(defaults);
        }
    }

    /** What an export gives, and for the rest these, so that a file that lacks a switch does not turn it on. */
    public Privacy replacedBy(
            @Nullable PrivacySwitches fileDefaults,
            @Nullable Map<String, PrivacySwitches> fileApps,
            boolean versionOne) {
        PrivacySwitches given = requireNonNullElse(fileDefaults, PrivacySwitches.NONE);
        Privacy replaced = new Privacy(given.over(defaults.withoutPublic()), requireNonNullElse(fileApps, apps));
        return (versionOne || given.showExpertise() == null) ? replaced.ofVersionOne() : replaced;
    }

    Privacy ofVersionOne() {
        return new Privacy(asInVersionOne(defaults), restated(defaults, apps, Privacy::asInVersionOne));
    }

    PrivacySwitches in(AppId app) {
        return ownOf(app).over(defaults).withoutPublic();
    }

    Privacy withDefaults(PrivacySwitches changes) {
        if (!changes.hidesProfile()) {
            return new Privacy(changes.over(defaults), apps);
        }
        PrivacySwitches implied = PrivacySwitches.NONE.withReputation(
                changes.showKarma() == null ? false : null, changes.showExpertise() == null ? false : null);
        Map<String, PrivacySwitches> changed = restated(
                changes.over(defaults), apps, inForce -> inForce.hidesProfile() ? implied.over(inForce) : inForce);
        // This change did not turn the profile off in those that had it off by their own switch.
        apps.forEach((app, own) -> changed.merge(app, own, (restated, kept) -> kept.hidesProfile() ? kept : restated));
        return new Privacy(changes.withImplied().over(defaults), changed);
    }

    Privacy with(AppId app, PrivacySwitches changes) {
        Map<String, PrivacySwitches> changed = new TreeMap<>(apps);
        changed.put(app.value(), changes.withImplied().over(ownOf(app)));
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

    private static Map<String, PrivacySwitches> checked(Map<String, PrivacySwitches> given) {
        Map<String, PrivacySwitches> apps = new TreeMap<>(given);
        if (apps.size() > MAX_APPS || !apps.keySet().stream().allMatch(AppId::isValid) || apps.containsValue(null)) {
            throw ApiException.invalid("apps", "must hold the switches of at most " + MAX_APPS + " apps, by id");
        }
        if (apps.values().stream().anyMatch(own -> own.toGuests() != null)) {
            throw ApiException.invalid("public", "is for guests, who are in no app, so only the default has it");
        }
        apps.replaceAll((app, own) -> own.withImplied());
        return apps;
    }

    /** There a hidden profile hid everything, and hidden karma all of the reputation. */
    private static PrivacySwitches asInVersionOne(PrivacySwitches inForce) {
        boolean karma = !inForce.hidesProfile() && Boolean.TRUE.equals(inForce.showKarma());
        return inForce.withReputation(karma, karma && Boolean.TRUE.equals(inForce.showExpertise()));
    }

    /** The apps' own switches once the rule has changed the reputation switches in force, in each app and in the default. */
    private static Map<String, PrivacySwitches> restated(
            PrivacySwitches defaults, Map<String, PrivacySwitches> apps, UnaryOperator<PrivacySwitches> rule) {
        PrivacySwitches inherited = rule.apply(defaults);
        Map<String, PrivacySwitches> changed = new TreeMap<>(apps);
        changed.replaceAll((app, own) -> {
            PrivacySwitches wanted = rule.apply(own.over(defaults));
            return own.withReputation(
                    ownSwitch(own.showKarma(), wanted.showKarma(), inherited.showKarma()),
                    ownSwitch(own.showExpertise(), wanted.showExpertise(), inherited.showExpertise()));
        });
        return changed;
    }

    /** An app goes on following the default where that gives what is wanted. */
    private static @Nullable Boolean ownSwitch(
            @Nullable Boolean held, @Nullable Boolean wanted, @Nullable Boolean inherited) {
        return (held == null && Objects.equals(wanted, inherited)) ? null : wanted;
    }
}
