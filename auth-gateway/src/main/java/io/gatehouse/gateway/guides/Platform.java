package io.gatehouse.gateway.guides;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The site that serves the guides. The manual is written for a checkout, and this says how it reads here. */
record Platform(String name, String url, List<String> guides) {
    private static final String LOCAL_URL = "http://127.0.0.1:3000";
    private static final Pattern ANY_URL = Pattern.compile("\\$GATEHOUSE_URL\\b|" + Pattern.quote(LOCAL_URL) + "\\b");
    private static final Pattern PRODUCT = Pattern.compile("\\bGatehouse\\b");
    private static final Pattern PAGE = Pattern.compile("(?<name>[\\w-]+)\\.md(?<anchor>#.*|)");
    private static final Pattern ABSOLUTE = Pattern.compile("(#|https?://).*");

    String prose(String text) {
        return PRODUCT.matcher(code(text)).replaceAll(Matcher.quoteReplacement(name));
    }

    /** Keeps the product's name, which there is part of an identifier. */
    String code(String text) {
        return ANY_URL.matcher(text).replaceAll(Matcher.quoteReplacement(url));
    }

    /** Empty for a file that only a checkout has. */
    Optional<String> link(String destination) {
        if (ABSOLUTE.matcher(destination).matches()) {
            return Optional.of(code(destination));
        }
        Matcher page = PAGE.matcher(destination);
        return page.matches() && guides.contains(page.group("name"))
                ? Optional.of(Guide.pathOf(page.group("name")) + page.group("anchor"))
                : Optional.empty();
    }
}
