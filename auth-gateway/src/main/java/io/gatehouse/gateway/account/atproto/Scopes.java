package io.gatehouse.gateway.account.atproto;

import io.gatehouse.gateway.account.atproto.ClientSettings.GenericScope;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The scopes of this client: https://atproto.com/specs/permission
 *
 * @param fallback what to ask of a server that refuses the first request, if anything else can be asked
 * @param declared all that we might ever ask for
 */
public record Scopes(String requested, @Nullable String fallback, String declared) {
    static final String ATPROTO = "atproto";
    private static final String GENERIC = "transition:generic";
    private static final Pattern SYNTAX = Pattern.compile("[!#-\\[\\]-~]+");

    /** Throws an {@link IllegalArgumentException} whose message continues the setting's name. */
    public static Scopes of(String setting, GenericScope generic) {
        List<String> scopes = List.of(setting.strip().split("\\s+"));
        if (!scopes.contains(ATPROTO) || !scopes.stream().allMatch(SYNTAX.asMatchPredicate())) {
            throw new IllegalArgumentException(
                    "must list scopes in ASCII, with spaces between, and atproto among them");
        }
        List<String> coarse = scopes.stream()
                .filter(scope -> scope.equals(ATPROTO) || scope.startsWith("transition:"))
                .toList();
        String fallback = coarse.equals(scopes) ? null : withGeneric(coarse);
        String plain = String.join(" ", scopes);
        return switch (generic) {
            case FALLBACK -> new Scopes(plain, fallback, withGeneric(scopes));
            case ALWAYS -> new Scopes(withGeneric(scopes), fallback, withGeneric(scopes));
            case NEVER -> new Scopes(plain, null, plain);
        };
    }

    private static String withGeneric(List<String> scopes) {
        return Stream.concat(scopes.stream(), Stream.of(GENERIC)).distinct().collect(Collectors.joining(" "));
    }
}
