package io.gatehouse.common.publishing;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whom a publisher addressed an event to. The database's {@code may_see} turns this into apps.
 *
 * @param onlyApps when given, no other app may see the event; it admits none by itself
 */
public record Addressees(
        boolean everyone,
        List<AppId> apps,
        List<UserId> users,
        List<AppId> excluded,
        @Nullable List<AppId> onlyApps) {

    private static final String APP = "app:";
    private static final String USER = "user:";

    public static Addressees only(AppId app) {
        return new Addressees(false, List.of(app), List.of(), List.of(), null);
    }

    /** All are comma-separated lists. An entry that makes no sense refuses the whole, so that nothing is guessed. */
    public static Addressees parse(
            @Nullable String audience, @Nullable String excludedApps, @Nullable String onlyApps) {
        List<String> entries = entries(audience);
        if (entries.isEmpty()) {
            throw ApiException.invalid("audience", "must say who may see the event");
        }
        List<AppId> apps = new ArrayList<>();
        List<UserId> users = new ArrayList<>();
        for (String entry : entries) {
            if (entry.startsWith(APP) && AppId.isValid(entry.substring(APP.length()))) {
                apps.add(new AppId(entry.substring(APP.length())));
            } else if (entry.startsWith(USER)) {
                users.add(UserId.parse(entry.substring(USER.length())).orElseThrow(Addressees::malformed));
            } else if (!entry.equals("public")) {
                throw malformed();
            }
        }
        return new Addressees(
                entries.contains("public"),
                apps,
                users,
                appIds("excludeapps", excludedApps),
                onlyApps == null ? null : appIds("onlyapps", onlyApps));
    }

    public Addressees without(List<AppId> others) {
        return new Addressees(
                everyone,
                apps,
                users,
                Stream.concat(excluded.stream(), others.stream()).toList(),
                onlyApps);
    }

    public Addressees within(List<AppId> only) {
        return new Addressees(
                everyone,
                apps,
                users,
                excluded,
                onlyApps == null
                        ? only
                        : onlyApps.stream().filter(Set.copyOf(only)::contains).toList());
    }

    private static List<AppId> appIds(String attribute, @Nullable String list) {
        List<String> ids = entries(list);
        if (!ids.stream().allMatch(AppId::isValid)) {
            throw ApiException.invalid(attribute, "must list app ids");
        }
        return ids.stream().map(AppId::new).toList();
    }

    private static List<String> entries(@Nullable String list) {
        return list == null
                ? List.of()
                : Stream.of(list.split(","))
                        .map(String::strip)
                        .filter(entry -> !entry.isEmpty())
                        .distinct()
                        .toList();
    }

    private static ApiException malformed() {
        return ApiException.invalid("audience", "must list only public, app:<appId> and user:<uuid or DID>");
    }
}
