package io.gatehouse.gateway.access;

import io.gatehouse.common.apps.Rights;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Who may use a route, and on what terms an app may. */
public record Access(Set<Who> callers, Rights needs, Set<Term> terms) {

    public enum Who {
        GUEST,
        APP,
        USER,
        OPERATOR
    }

    public enum Term {
        /** A JWT will not do: five minutes with one must not be enough to get or to kill a key. */
        KEY_ITSELF,
        PRIMARY_KEY,
        /** Not open to a draft. */
        ACTIVE_APP,
        /** Open to a paused app. */
        WHILE_PAUSED,
        /** Counts against no limit: not an app's, a user's or a guest's. */
        UNLIMITED,
        /** A guest counts against the auth limit. */
        GUESTS_LIMITED,
        /** A session does not count, not even an operator's. */
        NO_COOKIES,
        /** An access token that acts for a user will do. No other route takes one. */
        USER_TOKENS,
        /** A public client may call from a page, as it may wherever its tokens are taken. */
        PUBLIC_CLIENTS,
        /** A credential that does not hold is refused, although a guest would be let in. */
        NO_FALLBACK_TO_GUEST
    }

    public static Access of(Who... callers) {
        return new Access(Set.of(callers), Rights.NONE, Set.of());
    }

    public Access needing(Rights rights) {
        return new Access(callers, rights, terms);
    }

    public Access on(Term... more) {
        return new Access(
                callers, needs, Stream.concat(terms.stream(), Stream.of(more)).collect(Collectors.toUnmodifiableSet()));
    }

    public boolean admits(Who who) {
        return callers.contains(who);
    }

    public boolean takesUserTokens() {
        return has(Term.USER_TOKENS);
    }

    public boolean admitsBrowserApps() {
        return takesUserTokens() || has(Term.PUBLIC_CLIENTS);
    }

    boolean refusesNobody() {
        return admits(Who.GUEST) && !has(Term.NO_FALLBACK_TO_GUEST);
    }

    boolean has(Term term) {
        return terms.contains(term);
    }
}
