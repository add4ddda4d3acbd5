package io.gatehouse.system.openapi;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes who may call an operation, for programs and for people. What the operation says itself comes first. */
final class Security {

    private static final Map<String, String> TERMS = Map.of(
            "ACTIVE_APP",
            "An app that awaits review is refused.",
            "KEY_ITSELF",
            "An app must present its key, not a JWT.",
            "PRIMARY_KEY",
            "The key must be the app's primary one.",
            "UNLIMITED",
            "The rate limit does not apply.",
            "USER_TOKENS",
            "An access token that acts for a user will do.");

    private static final Pattern RIGHTS_SENTENCE = Pattern.compile("An app needs `[^`]+`( and `[^`]+`)*\\.");

    private Security() {}

    static void describe(Endpoint endpoint, RouteTable.Access access) {
        if (!endpoint.operation().has("security")) {
            List<String> rights = Stream.concat(
                            access.needs().scopes().stream(), access.needs().capabilities().stream())
                    .toList();
            ArrayNode ways = endpoint.operation().putArray("security");
            schemes(endpoint, access).forEach(scheme -> ways.addObject().putArray(scheme));
            if (access.callers().contains("GUEST") && !ways.isEmpty()) {
                ways.addObject();
            }
            explain(endpoint.operation(), rights, access.terms());
        }
        complete(endpoint);
    }

    /** For an operation that names its own schemes. */
    static void complete(Endpoint endpoint) {
        for (JsonNode way : endpoint.operation().withArrayProperty("security")) {
            if (way.has("session") && endpoint.writes()) {
                ((ObjectNode) way).putArray("csrfToken");
            }
        }
    }

    /** An operation's description, less the sentences that this class adds. */
    static String ownWordsOf(JsonNode operation) {
        String words =
                RIGHTS_SENTENCE.matcher(operation.path("description").asText()).replaceAll("");
        for (String term : TERMS.values()) {
            words = words.replace(term, "");
        }
        return words.strip();
    }

    private static List<String> schemes(Endpoint endpoint, RouteTable.Access access) {
        var schemes = new ArrayList<String>();
        if (access.callers().contains("APP")) {
            schemes.addAll(
                    endpoint.path().startsWith("/protocol/")
                            ? List.of("appToken", "apiKey", "bearer")
                            : List.of("apiKey", "bearer"));
        }
        if (access.callers().contains("USER")) {
            schemes.add("session");
        }
        if (access.callers().contains("OPERATOR")) {
            schemes.add("operatorKey");
        }
        return schemes;
    }

    private static void explain(ObjectNode operation, List<String> rights, Set<String> terms) {
        var sentences = new ArrayList<String>();
        if (!rights.isEmpty()) {
            sentences.add("An app needs `" + String.join("` and `", rights) + "`.");
        }
        terms.stream().sorted().filter(TERMS::containsKey).map(TERMS::get).forEach(sentences::add);
        if (!sentences.isEmpty()) {
            String own = operation.path("description").asText();
            operation.put("description", (own + " " + String.join(" ", sentences)).strip());
        }
    }
}
