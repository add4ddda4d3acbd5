package io.gatehouse.common.events;

import java.util.Locale;

/** Our Kafka topics, each named {@code <prefix>.<name>.v1}. */
public enum Topic {
    EVENTS,
    APPS,
    TOKENS,
    AUTH,
    DELIVERIES,
    ERASURES,
    DEAD_LETTERS;

    public String under(String prefix) {
        return prefix + "." + name().toLowerCase(Locale.ROOT).replace('_', '-') + ".v1";
    }
}
