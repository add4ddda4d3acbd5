package io.gatehouse.webhook.alerts;

import java.util.regex.Pattern;

/** The plain addresses that every mail server takes: no name, comment, quotes or second address. */
final class MailAddresses {

    private static final int MAX_LENGTH = 254;
    private static final String ATOM = "[\\w#$&'*+/=?^`{|}~-]+";
    private static final String LABEL = "\\p{Alnum}([\\p{Alnum}-]{0,61}\\p{Alnum})?";
    private static final Pattern SYNTAX =
            Pattern.compile("(?=[^@]{1,64}@)%1$s(\\.%1$s)*@%2$s(\\.%2$s)+".formatted(ATOM, LABEL));

    private MailAddresses() {}

    static boolean isValid(String address) {
        return address.length() <= MAX_LENGTH && SYNTAX.matcher(address).matches();
    }
}
