package io.gatehouse.common.oauth;

import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.spelling.Spelling;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The {@code scope} of the authorization code flow, which names scopes and capabilities alike. */
public final class OAuthScope {
    public static final String OPENID = "openid";
    public static final String OFFLINE_ACCESS = "offline_access";
    public static final String IDENTITY = "identity.read";

    private static final String PROFILE = "profile";
    /** Stock clients ask for these by habit (OpenID Connect Core, section 5.4), and we have no such facts. */
    private static final Set<String> LEFT_OUT = Set.of("email", "address", "phone");

    private static final Pattern SYNTAX = Pattern.compile("[!#-\\[\\]-~]{1,120}");

    private OAuthScope() {}

    /**
     * The rights that the text asks for, with the scopes that its capabilities need.
     *
     * @param known the catalog's rights
     * @param held the most that may be asked for
     */
    public static Rights read(String text, Rights known, Rights held) {
        List<String> names = Stream.of(text.split(" "))
                .filter(name -> !name.isEmpty() && (isIn(known, name) || !LEFT_OUT.contains(name)))
                .map(name -> name.equals(PROFILE) && !isIn(known, name) ? IDENTITY : name)
                .toList();
        if (names.isEmpty()) {
            throw invalid("The scope asks for nothing that this platform has. Try 'openid profile'.");
        }
        names.forEach(name -> requireHeld(name, known, held));
        Rights asked = new Rights(
                names.stream().filter(held::hasScope).toList(),
                names.stream().filter(held::hasCapability).toList());
        // Writes first, since the scope that they bring serves the reads too.
        for (String capability : asked.capabilities().stream()
                .sorted(Comparator.comparing(name -> name.endsWith(".read")))
                .toList()) {
            asked = withScopeFor(capability, asked, held);
        }
        return asked;
    }

    /** As the token endpoint tells it. {@link #read} takes it back. */
    public static String write(Rights rights) {
        return Stream.of(
                        rights.scopes(),
                        rights.hasCapability(IDENTITY) ? List.of(PROFILE) : List.<String>of(),
                        rights.capabilities())
                .flatMap(List::stream)
                .distinct()
                .collect(Collectors.joining(" "));
    }

    /** The rights as a user grants them: one part for each scope, with what can be done under it. */
    public static List<Rights> byScope(Rights rights) {
        return rights.scopes().stream()
                .map(scope -> new Rights(
                                List.of(scope),
                                rights.capabilities().stream()
                                        .filter(capability -> carries(scope, capability))
                                        .toList())
                        .usable())
                .toList();
    }

    private static Rights withScopeFor(String capability, Rights asked, Rights held) {
        if (capability.equals(IDENTITY) && asked.hasScope(OPENID)) {
            return asked;
        }
        String usual = Rights.usualScopeOf(capability);
        boolean served = asked.scopes().stream().anyMatch(scope -> serves(scope, capability));
        // Any scope that writes serves a write, and the user should not be asked for a second one.
        if (asked.hasScope(usual) || (served && (!capability.endsWith(".read") || !held.hasScope(usual)))) {
            return asked;
        }
        String brought = Stream.concat(
                        Stream.of(usual, OPENID),
                        capability.endsWith(".read") ? Stream.empty() : held.scopes().stream())
                .filter(scope -> held.hasScope(scope) && serves(scope, capability))
                .findFirst()
                .orElseThrow(() -> invalid("%s needs the scope %s, which the app or the refresh token lacks."
                        .formatted(capability, usual)));
        return new Rights(
                Stream.concat(asked.scopes().stream(), Stream.of(brought)).toList(), asked.capabilities());
    }

    private static boolean serves(String scope, String capability) {
        return carries(scope, capability)
                && Rights.of(scope, capability).usable().hasCapability(capability);
    }

    private static boolean carries(String scope, String capability) {
        return scope.equals(OPENID) ? capability.equals(IDENTITY) : !scope.equals(OFFLINE_ACCESS);
    }

    private static void requireHeld(String name, Rights known, Rights held) {
        if (!SYNTAX.matcher(name).matches()) {
            throw invalid("The scope must be names, with spaces between them.");
        }
        if (!isIn(known, name)) {
            List<String> all = Stream.concat(known.scopes().stream(), known.capabilities().stream())
                    .toList();
            throw invalid("There is no scope or capability %s. The nearest is %s."
                    .formatted(name, Spelling.nearest(name, all).orElse("none")));
        }
        if (!isIn(held, name)) {
            throw invalid("%s is beyond the rights of the app, which an operator can widen, or of the refresh token."
                    .formatted(name.equals(IDENTITY) ? "profile (identity.read)" : name));
        }
    }

    private static boolean isIn(Rights rights, String name) {
        return rights.hasScope(name) || rights.hasCapability(name);
    }

    private static ApiException invalid(String sentence) {
        return ApiException.badRequest("invalid_scope", sentence);
    }
}
