package io.gatehouse.common.publishing;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.spelling.Spelling;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Obeys {@code excludeapps} and {@code onlyapps} in other spellings and in near misses. A record has nobody to
 * answer with a 400, so each of them narrows the audience.
 */
final class AppLists {

    private static final Set<String> NAMES = Set.of("excludeapps", "onlyapps");

    private AppLists() {}

    static Addressees narrow(Addressees audience, Map<String, String> members, JsonMembers json) {
        Addressees narrowed = audience;
        for (Map.Entry<String, String> member : members.entrySet()) {
            String name = member.getKey();
            String list = Extensions.isStandard(name) || member.getValue().equals("null")
                    ? null
                    : Spelling.same(name, NAMES)
                            .or(() -> Spelling.nearMiss(name, NAMES))
                            .orElse(null);
            if (list != null) {
                List<AppId> apps = appsIn(member.getValue(), json);
                narrowed = list.equals("onlyapps") ? narrowed.within(apps) : narrowed.without(apps);
            }
        }
        return narrowed;
    }

    /** What is no app's id names no app. */
    private static List<AppId> appsIn(String member, JsonMembers json) {
        try {
            return json.texts(member, "apps").stream()
                    .flatMap(text -> Stream.of(text.split(",")))
                    .map(String::strip)
                    .filter(AppId::isValid)
                    .map(AppId::new)
                    .toList();
        } catch (ApiException notText) {
            return List.of();
        }
    }
}
