package io.gatehouse.system.compatibility;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a version offers its users and what it requires of them, a line for each fact. A later version may offer more
 * and require less.
 */
record Contract(Set<String> lines) {
    private static final String REQUIRES = "requires ";
    private static final String OF_USERS = " of users of ";
    private static final String AND = " & ";

    static Contract of(Stream<String> lines) {
        return new Contract(lines.collect(Collectors.toCollection(TreeSet::new)));
    }

    /** Where offers are named, it concerns only those who use them all. So a new feature may require what it likes. */
    static String requires(String what, String... offers) {
        return REQUIRES + what + (offers.length == 0 ? "" : OF_USERS + String.join(AND, offers));
    }

    List<String> breaksIn(Contract later) {
        Stream<String> gone = lines.stream()
                .filter(line -> !line.startsWith(REQUIRES) && !later.lines.contains(line))
                .map(line -> "is gone: " + line);
        Stream<String> demanded = later.lines.stream()
                .filter(line -> line.startsWith(REQUIRES) && !lines.contains(line) && concernsOurUsers(line))
                .map(line -> "newly " + line);
        return Stream.concat(gone, demanded).toList();
    }

    private boolean concernsOurUsers(String requirement) {
        int at = requirement.indexOf(OF_USERS);
        return at < 0
                || lines.containsAll(
                        List.of(requirement.substring(at + OF_USERS.length()).split(AND)));
    }
}
