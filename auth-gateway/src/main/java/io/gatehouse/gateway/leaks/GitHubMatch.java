package io.gatehouse.gateway.leaks;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.keys.ApiKeys;
import io.gatehouse.common.keys.LeakedKeys.Leak;
import io.gatehouse.common.secrets.Secret;
import jakarta.validation.constraints.NotNull;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The format is GitHub's, and may gain fields. So the rule for names does not apply, and unknown ones are passed over. */
@Schema(description = "One secret that GitHub has found.")
record GitHubMatch(
        @Schema(description = "The secret. One that is no API key is passed over.") @NotNull
        Secret token,

        @Schema(description = "The name of the pattern that matched. It is not used.") @Nullable
        String type,

        @Schema(description = "Where it was found, which the app's owners are told. It may be empty.") @Nullable
        String url,

        @Schema(description = "The kind of place, such as `commit`. It is not used.") @Nullable
        String source) {

    private static final String ACTOR = "github";
    private static final Pattern PLAIN_URL = Pattern.compile("https?://\\p{Graph}{1,500}");

    /** Whoever leaks a key also names the file, and could put the key there too. */
    private static final Pattern KEY_DIGITS = Pattern.compile("\\p{XDigit}{64,}");

    /** Each key once, with the first place where it was found. */
    static List<Leak> leaksAmong(JsonNode batch) {
        if (!batch.isArray()) {
            throw ApiException.invalid("body", "must be a list");
        }
        Map<Secret, Leak> leaks = new LinkedHashMap<>();
        batch.valueStream()
                .map(GitHubMatch::of)
                .filter(match -> ApiKeys.isWellFormed(match.token()))
                .forEach(match -> leaks.computeIfAbsent(match.token(), key -> new Leak(key.sha256(), match.cause())));
        return List.copyOf(leaks.values());
    }

    /** For after the keys have been ended, so that one bad entry does not keep the others alive. */
    static void requireTokens(JsonNode batch) {
        for (int i = 0; i < batch.size(); i++) {
            if (!batch.get(i).path("token").isTextual()) {
                throw ApiException.invalid("body[" + i + "].token", "must be text");
            }
        }
    }

    private static GitHubMatch of(JsonNode entry) {
        return new GitHubMatch(
                new Secret(entry.path("token").asText()),
                entry.path("type").textValue(),
                entry.path("url").textValue(),
                entry.path("source").textValue());
    }

    private Cause cause() {
        String place = url != null && PLAIN_URL.matcher(url).matches()
                ? "at " + KEY_DIGITS.matcher(url).replaceAll("...")
                : "in a public place.";
        return new Cause(ACTOR, "GitHub found the key " + place);
    }
}
