package io.gatehouse.registry.fields;

import com.ibm.icu.text.SpoofChecker;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What a name looks like: names that a reader could take for one another have the same skeleton (Unicode TS 39,
 * section 4). Ours also leaves out case, accents, spaces and punctuation.
 */
public final class Skeleton {
    private static final SpoofChecker CONFUSABLES = new SpoofChecker.Builder().build();
    private static final Pattern ORNAMENTS = Pattern.compile("[^\\p{L}\\p{N}]");

    private Skeleton() {}

    /** Empty for a name with no letter or digit. */
    public static String of(String name) {
        // A capital and its small letter can look like different things, so each gets its turn.
        String asWritten = CONFUSABLES.getSkeleton(Normalizer.normalize(name, Normalizer.Form.NFKD));
        String small =
                CONFUSABLES.getSkeleton(asWritten.toLowerCase(Locale.ROOT)).toLowerCase(Locale.ROOT);
        // A capital I has become an l by now, and the small one must match it.
        return ORNAMENTS.matcher(small).replaceAll("").replace('i', 'l');
    }
}
