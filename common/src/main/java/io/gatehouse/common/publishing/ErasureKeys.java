package io.gatehouse.common.publishing;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Erasure;
import io.gatehouse.common.spelling.Spelling;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads {@code erasurekeys}, also in other spellings and near misses: an event that lost its keys could not be erased. */
final class ErasureKeys {

    private static final Set<String> NAMES = Set.of(Erasure.KEYS_ATTRIBUTE);

    private ErasureKeys() {}

    static List<String> in(Map<String, String> members, JsonMembers json) {
        Set<String> keys = new LinkedHashSet<>();
        members.forEach((name, value) -> {
            if (isMeant(name)) {
                json.texts(value, Erasure.KEYS_ATTRIBUTE).forEach(text -> keys.addAll(listedIn(text)));
            }
        });
        if (keys.size() > Erasure.MOST_KEYS || !keys.stream().allMatch(Erasure::isKey)) {
            throw ApiException.invalid(
                    Erasure.KEYS_ATTRIBUTE,
                    "must be at most " + Erasure.MOST_KEYS
                            + " keys, separated by commas, each of 1 to 200 visible ASCII characters");
        }
        return List.copyOf(keys);
    }

    private static List<String> listedIn(String text) {
        return text.isBlank()
                ? List.of()
                : Stream.of(text.split(",", -1)).map(String::strip).toList();
    }

    /** Comparing spellings is too slow for the attributes that every event has. */
    private static boolean isMeant(String name) {
        return NAMES.contains(name)
                || (!Extensions.isStandard(name)
                        && Spelling.nearMiss(name, NAMES).isPresent());
    }
}
