package io.gatehouse.common.outbound;

import com.ibm.icu.text.IDNA;
import com.ibm.icu.util.ICUException;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Host names as DNS holds them. The JDK follows IDNA 2003, by which {@code faß.example} is someone else's name. */
public final class HostNames {

    /** Real hosts break the rules on hyphens, and browsers let them: https://url.spec.whatwg.org/#idna */
    private static final Set<IDNA.Error> TOLERATED =
            EnumSet.of(IDNA.Error.HYPHEN_3_4, IDNA.Error.LEADING_HYPHEN, IDNA.Error.TRAILING_HYPHEN);

    /** Loaded with the first name that needs it. */
    private static final class Rules {
        static final IDNA IDNA_2008 =
                IDNA.getUTS46Instance(IDNA.NONTRANSITIONAL_TO_ASCII | IDNA.CHECK_BIDI | IDNA.CHECK_CONTEXTJ);
    }

    private HostNames() {}

    /** In lower case. Empty if IDNA 2008 has no such name. A name that is all ASCII is left for the caller to judge. */
    public static Optional<String> toAscii(String typed) {
        return typed.chars().allMatch(sign -> sign < 0x80)
                ? Optional.of(typed.toLowerCase(Locale.ROOT))
                : checked(typed);
    }

    /** The same, but a label that begins with {@code xn--} must also be valid Punycode. */
    public static Optional<String> checked(String typed) {
        IDNA.Info found = new IDNA.Info();
        try {
            String ascii = Rules.IDNA_2008
                    .nameToASCII(typed, new StringBuilder(), found)
                    .toString();
            return TOLERATED.containsAll(found.getErrors()) ? Optional.of(ascii) : Optional.empty();
        } catch (ICUException tooLong) {
            return Optional.empty();
        }
    }
}
