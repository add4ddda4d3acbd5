package io.gatehouse.common.spelling;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Finds which of the known names someone meant. */
public final class Spelling {

    private static final String SEPARATORS = "-_. ";
    private static final DamerauLevenshteinDistance EDITS = new DamerauLevenshteinDistance();

    private Spelling() {}

    /** The name that differs at most in letter case and separators. */
    public static Optional<String> same(String given, Collection<String> known) {
        if (known.contains(given)) {
            return Optional.of(given);
        }
        String letters = lettersOf(given);
        return known.stream().filter(name -> lettersOf(name).equals(letters)).findFirst();
    }

    /** The name that differs only in number, in an {@code is} prefix, or by a slip of a letter or two. */
    public static Optional<String> nearMiss(String given, Collection<String> known) {
        String letters = lettersOf(given);
        return nearest(
                given,
                known.stream().filter(name -> isNear(letters, lettersOf(name))).toList());
    }

    /** However far off it is. */
    public static Optional<String> nearest(String given, Collection<String> known) {
        String letters = lettersOf(given);
        return known.stream().min(Comparator.comparing(name -> EDITS.apply(letters, lettersOf(name))));
    }

    private static boolean isNear(String given, String known) {
        int slips = slipsAllowedIn(known);
        return stemOf(given).equals(stemOf(known))
                || (Math.abs(given.length() - known.length()) <= slips && EDITS.apply(given, known) <= slips);
    }

    /** Two edits turn a short word into another word, such as {@code name} into {@code date}. */
    private static int slipsAllowedIn(String name) {
        return Math.min(2, name.length() / 3);
    }

    private static String stemOf(String letters) {
        String bare = letters.startsWith("is") ? letters.substring(2) : letters;
        if (bare.endsWith("ies")) {
            return bare.substring(0, bare.length() - 3) + "y";
        }
        return bare.endsWith("s") ? bare.substring(0, bare.length() - 1) : bare;
    }

    private static String lettersOf(String name) {
        StringBuilder letters = new StringBuilder(name.length());
        for (int i = 0; i < name.length(); i++) {
            if (SEPARATORS.indexOf(name.charAt(i)) < 0) {
                letters.append(Character.toLowerCase(name.charAt(i)));
            }
        }
        return letters.toString();
    }
}
