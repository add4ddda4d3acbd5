package io.gatehouse.gateway.account.identity;

import static java.util.Objects.requireNonNullElse;

import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.outbound.HostNames;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads what a person typed or pasted into a sign-in form. Everywhere else, identifiers are parsed strictly. */
public final class PastedInput {
    private static final int MAX_LENGTH = 4096;
    /** Apps wrap handles in direction marks, which are copied with them. In some scripts a joiner is part of a name. */
    private static final Pattern INVISIBLE = Pattern.compile("(?!(?<=[\\p{IsArabic}\\p{M}])[\\u200C\\u200D])\\p{Cf}");

    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Z}]");
    private static final Pattern ACCOUNT_LINK =
            Pattern.compile("(?i)(?:at://|(?:https?://)?[^/]+/profile/)([^/?#]+).*");

    private PastedInput() {}

    /** The field is named in a refusal. */
    public static Identifier read(String field, @Nullable String input) {
        String text = tidy(requireNonNullElse(input, ""));
        if (text.isEmpty()) {
            throw ApiException.invalid(field, "is required: a handle, a DID or the URL of a PDS");
        }
        if (text.length() > MAX_LENGTH) {
            throw ApiException.invalid(field, "is too long to be a handle, a DID or the URL of a PDS");
        }
        Matcher link = ACCOUNT_LINK.matcher(text);
        if (link.matches()) {
            return account(field, link.group(1).replaceFirst("(?i)^did%3A([a-z]+)%3A", "did:$1:"));
        }
        return text.contains("://") ? server(field, text) : account(field, text);
    }

    private static String tidy(String input) {
        return SPACE.matcher(INVISIBLE.matcher(input).replaceAll(""))
                .replaceAll(" ")
                .strip();
    }

    private static Identifier account(String field, String text) {
        String name = text.replaceFirst("^[@＠]", "").strip();
        String lowerCase = name.toLowerCase(Locale.ROOT);
        if (lowerCase.startsWith("did:")) {
            // Both methods that we resolve are lower case, but for the escape before a port.
            return Did.parse(lowerCase.replace("%3a", "%3A"))
                    .orElseThrow(() -> ApiException.invalid(field, "is not a well-formed DID"));
        }
        if (name.contains("@")) {
            throw ApiException.invalid(field, "must be a handle such as alice.bsky.social, not an email address");
        }
        return HostNames.toAscii(name)
                .flatMap(Handle::parse)
                .orElseThrow(() -> ApiException.invalid(
                        field, "must be a whole handle such as alice.bsky.social, a DID, or the URL of a PDS"));
    }

    private static Origin server(String field, String url) {
        return Origin.ofUrl(url)
                .orElseThrow(() ->
                        ApiException.invalid(field, "must be a URL such as https://bsky.social, with no user name"));
    }
}
